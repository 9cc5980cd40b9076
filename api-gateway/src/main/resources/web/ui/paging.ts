import { html, nothing, type ReactiveControllerHost } from 'lit';
import { route, setQuery } from '../state/route';
import { icon } from './icons';

function pager(label: string, back: (() => void) | null, forward: (() => void) | null) {
  return html`<nav class="pager" aria-label="Pages">
    <span>${label}</span>
    <button ?disabled=${!back} @click=${back} aria-label="Previous page">${icon('left')}</button>
    <button ?disabled=${!forward} @click=${forward} aria-label="Next page">${icon('right')}</button>
  </nav>`;
}

/** Shows a long list a page at a time, so that drawing costs the same however long it is. The address keeps the page. */
export class Pages {
  private index = 0;

  constructor(
    private readonly host: ReactiveControllerHost & Element,
    private readonly size: number,
  ) {}

  render<T>(items: T[], show: (page: T[]) => unknown) {
    const last = Math.max(0, Math.ceil(items.length / this.size) - 1);
    const wanted = Math.floor(Number(route().query.get('page'))) - 1;
    this.index = wanted > 0 ? Math.min(wanted, last) : 0;
    const from = this.index * this.size;
    const page = items.slice(from, from + this.size);
    const label = `${from + 1}–${from + page.length} of ${items.length}`;
    const back = this.index > 0 ? () => this.turn(-1) : null;
    const forward = this.index < last ? () => this.turn(1) : null;
    return html`${show(page)}${last > 0 ? pager(label, back, forward) : nothing}`;
  }

  private turn(by: number): void {
    this.index += by;
    setQuery({ page: this.index > 0 ? this.index + 1 : null });
    this.host.scrollIntoView();
  }
}

/**
 * The same for a list that the server pages. The browser's history keeps the cursors that led to the page, so Back returns there,
 * and `setQuery` starts again from the first.
 */
export class Cursors {
  constructor(private readonly host: ReactiveControllerHost & Element) {}

  /** Undefined on the first page. */
  get current(): string | undefined {
    return this.trail.at(-1);
  }

  private get trail(): string[] {
    return history.state?.cursors ?? [];
  }

  render(next: string | null) {
    const back = this.current ? () => this.follow(this.trail.slice(0, -1)) : null;
    const forward = next && next !== this.current ? () => this.follow([...this.trail, next]) : null;
    return back || forward ? pager(`Page ${this.trail.length + 1}`, back, forward) : nothing;
  }

  private follow(trail: string[]): void {
    history.replaceState({ cursors: trail }, '');
    this.host.requestUpdate();
    this.host.scrollIntoView();
  }
}
