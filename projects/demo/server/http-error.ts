/** A failure that reaches the client in WordPress's shape, `{ code, message, data: { status } }`. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    private readonly data: Record<string, unknown> = {},
  ) {
    super(message);
  }

  toJSON(): object {
    return { code: this.code, message: this.message, data: { status: this.status, ...this.data } };
  }
}

export function invalidParam(name: string, reason: string): HttpError {
  return new HttpError(400, 'rest_invalid_param', `Invalid parameter(s): ${name}`, {
    params: { [name]: reason },
  });
}

export function noRoute(): HttpError {
  const message = 'No route was found matching the URL and request method.';
  return new HttpError(404, 'rest_no_route', message);
}
