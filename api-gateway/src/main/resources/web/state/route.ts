import { queryString, type Params } from '../api/http';
import { changed } from './changes';

/** Where the user is: `#/page`, or `#/units/{unit}/{tab}`, with any query. */
export interface Route {
  page: string;
  unit: string | null;
  tab: string;
  /** The part after the page, for a page that is no unit's. */
  section: string;
  query: URLSearchParams;
}

export function route(): Route {
  const [path = '', query] = location.hash.replace(/^#\/?/, '').split('?', 2);
  const [page, unit, tab] = path.split('/');
  return {
    page: page || 'fleet',
    unit: page === 'units' && unit ? unit : null,
    tab: tab || 'overview',
    section: unit ?? '',
    query: new URLSearchParams(query),
  };
}

/** What is in the page's search box. */
export function searchText(): string {
  return route().query.get('search') ?? '';
}

/** Unit ids need no escaping: they hold only letters, digits, - and _. */
export function unitLink(unit: string, tab = '', params: Params = {}): string {
  return `#/units/${unit}${tab && `/${tab}`}${queryString(params)}`;
}

function addressWith(params: Params): string {
  return (location.hash.split('?')[0] || '#/') + queryString({ ...Object.fromEntries(route().query), ...params });
}

/** Keeps a page's choices in its address, so that they survive a reload, are there after Back, and can be shared. */
export function setQuery(params: Params): void {
  history.replaceState(null, '', addressWith(params));
  changed();
}

/** The same, as a step that Back undoes. */
export function pushQuery(params: Params): void {
  const address = addressWith(params);
  if (address !== location.hash) {
    history.pushState(null, '', address);
  }
  changed();
}

let lastFleet = '#/';

/** The fleet as it was left, with its search, filter and page. */
export function fleetLink(): string {
  return lastFleet;
}

addEventListener('hashchange', ({ oldURL }) => {
  const { hash } = new URL(oldURL);
  if (/^(#\/?(fleet)?(\?|$)|$)/.test(hash)) {
    lastFleet = hash || '#/';
  }
  changed();
});
