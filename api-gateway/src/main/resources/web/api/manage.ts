import { apiUrl, request, requestText, type Params } from './http';
import type * as Api from './models';

/** A stop that is owed is carried out before its unit is removed, and a large file takes time to send. */
const EDIT_TIMEOUT_MS = 150_000;

/** The keys of a unit or a profile, as the fleet file has them. */
export type Keys = Record<string, unknown>;

/** The terms on which a change is made. */
export interface Terms {
  preview?: boolean;
  force?: boolean;
  abandon?: boolean;
  /** The revision that must still be the latest. */
  revision?: number;
}

function edit(method: 'POST' | 'PUT' | 'DELETE', path: string, terms: Terms, body?: object, params: Params = {}) {
  const { revision, ...flags } = terms;
  const given = Object.fromEntries(Object.entries(flags).flatMap(([name, on]) => (on ? [[name, 'true']] : [])));
  return request<Api.FleetUpdate>(apiUrl(`/fleet${path}`, { ...params, ...given }), {
    method,
    body,
    headers: revision === undefined ? {} : { 'If-Match': `"${revision}"` },
    timeoutMs: EDIT_TIMEOUT_MS,
  });
}

export type PersonKind = 'users' | 'tokens';

const personUrl = (kind: PersonKind, name: string) => apiUrl(`/${kind}/${encodeURIComponent(name)}`);

/** The routes by which the fleet and its people are managed. */
export const manage = {
  fleet: () => request<Api.FleetSettings>(apiUrl('/fleet')),
  fleetFileUrl: apiUrl('/fleet', { format: 'yaml' }),
  fleetFile: () => requestText(manage.fleetFileUrl),
  testConnection: (unit: Keys) => request<Api.ConnectionTest>(apiUrl('/fleet/test'), { method: 'POST', body: unit }),
  saveUnit: (id: string, unit: Keys, terms: Terms) => edit('PUT', `/units/${encodeURIComponent(id)}`, terms, unit),
  removeUnit: (id: string, terms: Terms) => edit('DELETE', `/units/${encodeURIComponent(id)}`, terms),
  importUnits: (sheet: Blob, terms: Terms) => edit('POST', '/import', terms, sheet),
  saveProfile: (file: Blob, how: Params, terms: Terms) => edit('POST', '/profiles', terms, file, how),
  removeProfile: (id: string, terms: Terms) => edit('DELETE', `/profiles/${encodeURIComponent(id)}`, terms),
  draftFile: () => requestText(apiUrl('/fleet/draft', { format: 'yaml' })),
  saveDraft: (yaml: string) => edit('PUT', '/draft', {}, new Blob([yaml], { type: 'application/yaml' })),
  discardDraft: () => request<void>(apiUrl('/fleet/draft'), { method: 'DELETE' }),
  publishDraft: (terms: Terms) => edit('POST', '/draft/publish', terms),
  revisions: () => request<Api.RevisionList>(apiUrl('/fleet/revisions')),
  restore: (revision: number, terms: Terms) => edit('POST', `/revisions/${revision}/restore`, terms),

  parameters: (unit: string) => request<Api.UnitParameters>(apiUrl(`/units/${unit}/parameters`)),
  tune: (unit: string, values: Keys) =>
    request<Api.UnitParameters>(apiUrl(`/units/${unit}/parameters`), { method: 'PATCH', body: values }),

  people: (kind: PersonKind) => request<Api.UserList & Api.TokenList>(apiUrl(`/${kind}`)).then((list) => list[kind]),
  addPerson: (kind: PersonKind, person: Api.PersonRequest) =>
    request<Partial<Api.NewUser & Api.NewToken>>(apiUrl(`/${kind}`), { method: 'POST', body: person }),
  changePerson: (kind: PersonKind, name: string, person: Api.PersonRequest) =>
    request<Api.Person>(personUrl(kind, name), { method: 'PUT', body: person }),
  removePerson: (kind: PersonKind, name: string) => request<void>(personUrl(kind, name), { method: 'DELETE' }),
  changePassword: (change: Api.PasswordChange) =>
    request<void>(apiUrl('/session/password'), { method: 'POST', body: change }),
};
