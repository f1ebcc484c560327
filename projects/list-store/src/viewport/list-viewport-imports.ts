import { ListDropList } from './dragging/list-drop-list';
import {
  ListEmptyTemplate,
  ListEndTemplate,
  ListErrorTemplate,
  ListFailedTemplate,
  ListHeaderTemplate,
  ListItemTemplate,
  ListPlaceholderTemplate,
  ListRowTemplate,
} from './list-templates';
import { ListViewport } from './list-viewport';

/** The component and its directives, for a component's `imports`. Only those that a template uses are shipped. */
export const LIST_VIEWPORT = [
  ListViewport,
  ListItemTemplate,
  ListRowTemplate,
  ListHeaderTemplate,
  ListPlaceholderTemplate,
  ListFailedTemplate,
  ListEndTemplate,
  ListEmptyTemplate,
  ListErrorTemplate,
  ListDropList,
] as const;
