export interface Book {
  id: number | string;
  title: string;
  shelf: number;
}
