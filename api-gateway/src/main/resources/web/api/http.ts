import { parseJson, writeJson } from './json';
import type { Problem } from './models';

const ROOT = '/api/v2';
const READ_TIMEOUT_MS = 20_000;

export type Params = Record<string, string | number | null | undefined>;

export class ApiError extends Error {
  /**
   * @param status 0 if no answer came
   * @param code null unless the answer was the gateway's own, rather than a proxy's
   */
  constructor(
    message: string,
    readonly status: number,
    readonly code: string | null,
  ) {
    super(message);
  }

  /** Whether the gateway said that it did nothing. After any other failure, it may have acted. */
  get refused(): boolean {
    return this.code !== null && this.status !== 500 && this.status !== 504;
  }
}

export function asApiError(failure: unknown): ApiError {
  return failure instanceof ApiError ? failure : new ApiError(String(failure), 0, null);
}

export function queryString(params: Params): string {
  const given = Object.entries(params).filter(([, value]) => value != null && value !== '');
  return given.length === 0 ? '' : `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export function apiUrl(path: string, params: Params = {}): string {
  return ROOT + path + queryString(params);
}

interface Options {
  method?: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** A Blob goes as it is, and anything else as JSON. */
  body?: object;
  headers?: Record<string, string>;
  timeoutMs?: number;
}

/** Sends one request, once. Every failure is an ApiError. */
export function request<T>(url: string, options: Options = {}): Promise<T> {
  return send(url, options, (text) => (text === '' ? undefined : parseJson(text)) as T);
}

export function requestText(url: string): Promise<string> {
  return send(url, {}, (text) => text);
}

async function send<T>(url: string, { method, body, headers, timeoutMs }: Options, read: (text: string) => T) {
  const isFile = body instanceof Blob;
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs ?? READ_TIMEOUT_MS);
  try {
    const response = await fetch(url, {
      method,
      headers: { ...(body && !isFile && { 'Content-Type': 'application/json' }), ...headers },
      body: isFile ? body : body && writeJson(body),
      cache: 'no-store',
      signal: abort.signal,
    });
    if (!response.ok) {
      throw await problem(response);
    }
    return read(await response.text());
  } catch (failure) {
    throw failure instanceof ApiError ? failure : new ApiError('The gateway did not answer', 0, null);
  } finally {
    clearTimeout(timer);
  }
}

async function problem(response: Response): Promise<ApiError> {
  const body: Partial<Problem> | null = await response.json().catch(() => null);
  return new ApiError(body?.detail ?? `The server answered ${response.status}`, response.status, body?.code ?? null);
}
