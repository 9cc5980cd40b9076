import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import './chart';
import { csv } from '../api/client';
import type { Aggregate, Tag } from '../api/models';
import { keyTags } from '../live/fleet';
import type { LiveUnit } from '../live/live-unit';
import { preferences } from '../state/preferences';
import { pushQuery, route } from '../state/route';
import { formatDateTime, formatDuration } from '../text/time';
import { segments, type Choice } from '../ui/controls';
import { csvDownload } from '../ui/download';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { empty, loading } from '../ui/states';
import { View } from '../ui/view';
import { byChart, drawingOf } from './lines';
import { between, boundsOf, rangeIn, type Bounds, type Range } from './range';
import { askedTag, isoBounds, loadSamples, refreshMs, type SampleRequest, type Samples } from './samples';
import { datesForm, MAX_TAGS, rangeControls, showRange, tagPicker } from './trend-controls';

const AGGREGATES: Choice<Aggregate>[] = [
  { value: 'avg', label: 'Mean' },
  { value: 'min', label: 'Lowest' },
  { value: 'max', label: 'Highest' },
];

const canBeDrawn = (tag: Tag) => tag.scanned && tag.type !== 'string';
const zoomTo = (bounds: Bounds) => showRange(between(bounds));
const chosenAggregate = () => AGGREGATES.find(({ value }) => value === route().query.get('aggregate'))?.value ?? 'avg';

/** A point needs about two pixels, or a gap between two of them would not show. */
const bucketsThatFit = () => (innerWidth < 640 ? 150 : 600);

@customElement('pm-trends-page')
export class TrendsPage extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @state() private choosingDates = false;
  @state() private datesProblem = '';
  private readonly samples = new Query(this, { args: () => this.question(), load: loadSamples, refreshMs });

  protected override render() {
    const { range, unit, tags } = this.question();
    const file = { tags: tags.map(({ name }) => name).join(), ...isoBounds(boundsOf(range)) };
    return html`
      <div class="trend-tags">${tagPicker(this.unit.profile.tags.filter(canBeDrawn), this.chosenTags())}</div>
      ${rangeControls(range, this.choosingDates, this.toggleDates)} ${this.choosingDates ? this.dates(range) : nothing}
      <section class="card trends ${this.samples.outdated ? 'outdated' : ''}">
        ${
          tags.length === 0
            ? empty('trend', 'No tags chosen', 'Add a tag to see its history.')
            : this.samples.render((samples) => guard([samples, preferences.measures], () => this.charts(samples)))
        }
      </section>
      <div class="trend-file">
        ${tags.length > 0 ? csvDownload((form) => csv.history(unit, { ...file, ...form })) : nothing}
      </div>
    `;
  }

  private readonly toggleDates = () => {
    this.choosingDates = !this.choosingDates;
    this.datesProblem = '';
  };

  private dates(range: Range) {
    const refuse = (problem: string) => (this.datesProblem = problem);
    return html`${
      this.datesProblem &&
      html`<p class="failure dates-problem" role="alert">${icon('warning')} ${this.datesProblem}</p>`
    }
    ${guard([range.span, range.end], () => datesForm(range, this.toggleDates, refuse))}`;
  }

  private chosenTags(): Tag[] {
    const { profile } = this.unit;
    const names = route().query.get('tags')?.split(',');
    const tags = names
      ? [...new Set(names)].flatMap((name) => profile.tags.filter((tag) => tag.name === name))
      : keyTags(profile);
    return tags.filter(canBeDrawn).slice(0, MAX_TAGS);
  }

  private question(): SampleRequest {
    return {
      unit: this.unit.id,
      tags: this.chosenTags().map((tag) => askedTag(tag, chosenAggregate())),
      range: rangeIn(route().query),
      buckets: bucketsThatFit(),
      staleAfterMs: this.unit.summary.stale_after_ms,
    };
  }

  private charts(samples: Samples) {
    if (samples.byTag.size === 0) {
      return loading();
    }
    const { range, staleAfterMs } = this.question();
    const bounds = boundsOf(range);
    const period = `${formatDateTime(bounds.from)} to ${formatDateTime(bounds.to)}`;
    const records = [...samples.byTag.values()].flat();
    if (!records.some(({ value, missingMs }) => value !== null || missingMs === 0)) {
      return empty('trend', 'Nothing was recorded in this range', period);
    }
    const drawings = byChart(this.chosenTags()).map((tags) => drawingOf(tags, samples, staleAfterMs));
    const height = Math.max(140, Math.round(390 / drawings.length));
    const hasOutages = drawings.some(({ lines }) => lines.some(({ outages }) => outages?.length));
    return html`
      ${drawings.map(
        ({ lines, unit, levels }) =>
          html`<pm-chart
            .lines=${lines}
            .levels=${levels}
            .bounds=${bounds}
            .measure=${unit}
            .height=${height}
            .onZoom=${zoomTo}
          ></pm-chart>`,
      )}
      <footer>
        <span class="muted">
          ${period} ·
          ${samples.bucketMs ? `one point for each ${formatDuration(samples.bucketMs / 1000)}` : 'every reading'}
          ${hasOutages ? '· shaded where readings are missing' : nothing}
        </span>
        ${
          samples.bucketMs
            ? segments('Each point is the', AGGREGATES, chosenAggregate(), (aggregate) => pushQuery({ aggregate }))
            : html`<span class="muted drag-hint">Drag across a chart to zoom</span>`
        }
      </footer>
    `;
  }
}
