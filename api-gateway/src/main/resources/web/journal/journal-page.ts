import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { priorityMark } from '../alarms/priority';
import { api, csv } from '../api/client';
import type { Alarm, JournalEvent } from '../api/models';
import { live } from '../live/live';
import { route, searchText, setQuery, unitLink } from '../state/route';
import { session } from '../state/session';
import { measuredText } from '../text/measures';
import { plainWords, withoutAlarmId } from '../text/plain-words';
import { endOfDay, formatDateTime } from '../text/time';
import { capitalise } from '../text/words';
import { searchBox, segments, valueOf } from '../ui/controls';
import { csvDownload } from '../ui/download';
import { Cursors } from '../ui/paging';
import { Query } from '../ui/query';
import { empty } from '../ui/states';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';

const PAGE_SIZE = 50;
const REFRESH_MS = 3000;
const TYPING_PAUSE_MS = 400;

/** A search may read the whole journal, so it is repeated less often. */
const SEARCH_REFRESH_MS = 30_000;

type EventKind = JournalEvent['kind'];

/** The fields that this page reads of an event's details. Which of them are there depends on its kind. */
interface Details {
  comment?: string | null;
  change?: string;
  name?: string;
  state?: Pick<Alarm, 'severity'>;
}

const KINDS: EventKind[] = ['alarm', 'command', 'write', 'mode', 'link', 'run', 'access', 'notification', 'fleet'];

const kinds = () => KINDS.filter((kind) => kind !== 'access' || session.has('admin'));

function description({ kind, message, details }: JournalEvent & { details: Details }) {
  const raised = kind === 'alarm' && details?.change === 'activated' ? details.state : undefined;
  const comment = details?.comment && !message.includes(details.comment) ? details.comment : null;
  // Only these kinds hold readings to convert. The others may quote what a user typed, which must stay as it is.
  const plain = details?.name === 'maintenance_done' ? message : plainWords(message);
  const text = kind === 'alarm' || kind === 'notification' ? measuredText(withoutAlarmId(message)) : plain;
  return html`<span class="event">${raised ? priorityMark({ ...raised, active: true }) : nothing}${text}</span>
    ${comment ? html`<blockquote>${comment}</blockquote>` : nothing}`;
}

const UNIT: Column<JournalEvent> = {
  title: 'Unit',
  cell: ({ unit }) => (live.fleet.unit(unit) ? html`<a href=${unitLink(unit)}>${live.fleet.nameOf(unit)}</a>` : unit),
};

const COLUMNS: Column<JournalEvent>[] = [
  { title: 'Time', cell: ({ time }) => formatDateTime(time) },
  UNIT,
  { title: 'Kind', cell: ({ kind }) => html`<span class="chip">${capitalise(kind)}</span>` },
  { title: 'Event', kind: 'wide', cell: description },
  { title: 'By', cell: ({ user }) => user },
];

/** The journal of the fleet, or of one unit, newest first. */
@customElement('pm-journal-page')
export class JournalPage extends View {
  @property() unit: string | undefined;
  private readonly cursors = new Cursors(this);
  private readonly page = new Query(this, {
    args: () => ({ ...this.selection(), order: 'desc', limit: PAGE_SIZE, cursor: this.cursors.current }),
    load: api.events,
    refreshMs: ({ cursor, search }) => (cursor ? null : search ? SEARCH_REFRESH_MS : REFRESH_MS),
    pauseMs: ({ search }) => (search ? TYPING_PAUSE_MS : 0),
  });

  protected override render() {
    const choices = [
      { value: '' as const, label: 'All' },
      ...kinds().map((kind) => ({ value: kind, label: capitalise(kind) })),
    ];
    const columns = COLUMNS.filter((column) => column !== UNIT || !this.unit);
    return html`
      <div class="toolbar">
        ${segments<EventKind | ''>('Kind', choices, this.kind, (kind) => setQuery({ kind }))}
        ${searchBox('Search the journal', searchText(), (search) => setQuery({ search }))}
        <div class="button-row push">
          <label class="inline-field">
            Up to
            <input
              type="date"
              max="9999-12-31"
              .value=${this.until}
              @change=${(event: Event) => setQuery({ until: valueOf(event) })}
            />
          </label>
          ${csvDownload((form) => csv.events({ ...this.selection(), ...form }))}
        </div>
      </div>
      <section class="card flush journal ${this.page.outdated ? 'outdated' : ''}">
        ${this.page.render(({ events }) =>
          events.length > 0
            ? table('Journal', columns, events)
            : empty(
                'journal',
                'No events',
                searchText().trim() ? 'None of this kind has all those words.' : 'Nothing of this kind is on record.',
              ),
        )}
      </section>
      ${this.page.result ? this.cursors.render(this.page.result.next) : nothing}
    `;
  }

  private get kind(): EventKind | '' {
    return kinds().find((kind) => kind === route().query.get('kind')) ?? '';
  }

  /** The last day to show, as its input gives it; empty for today. */
  private get until(): string {
    const day = route().query.get('until') ?? '';
    return endOfDay(day) ? day : '';
  }

  private selection() {
    return { unit: this.unit, kind: this.kind, search: searchText().trim(), to: endOfDay(this.until)?.toISOString() };
  }
}
