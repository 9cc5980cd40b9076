import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import './tag-writer';
import type { Tag } from '../api/models';
import type { LiveUnit } from '../live/live-unit';
import { serviceLabel } from '../service/service-text';
import { searchText, setQuery, unitLink } from '../state/route';
import { session } from '../state/session';
import { tagLabel } from '../text/measures';
import { plainStatus } from '../text/plain-words';
import { humanise, matcher } from '../text/words';
import { denialNote, searchBox } from '../ui/controls';
import { Pages } from '../ui/paging';
import { readingText } from '../ui/reading';
import { empty } from '../ui/states';
import { View } from '../ui/view';

const PAGE_SIZE = 100;

/** Every tag of a unit by group, with a way to write those that may be written. */
@customElement('pm-tag-table')
export class TagTable extends View {
  @property({ attribute: false }) unit!: LiveUnit;
  @state() private editing: string | null = null;
  private readonly pages = new Pages(this, PAGE_SIZE);

  protected override render() {
    const search = searchText();
    const matches = matcher(search);
    const tags = this.unit.profile.tags.filter(
      (tag) => (tag.scanned || tag.write) && matches(tag.name, tag.label, tagLabel(tag), tag.group),
    );
    return html`
      <div class="toolbar">${searchBox('Search tags', search, (text) => setQuery({ search: text, page: null }))}</div>
      ${tags.length > 0 ? this.pages.render(tags, (page) => this.groups(page)) : empty('search', 'No tag matches')}
    `;
  }

  private groups(tags: Tag[]) {
    const groups = [...new Set(tags.map((tag) => tag.group))];
    return html`<div class="tag-groups ${groups.length > 1 ? 'several' : ''}">
      ${groups.map(
        (group) =>
          html`<section class="card flush">
            <h2>${humanise(group || 'tags')}</h2>
            <ul>
              ${repeat(
                tags.filter((tag) => tag.group === group),
                (tag) => tag.name,
                (tag) => this.row(tag),
              )}
            </ul>
          </section>`,
      )}
    </div>`;
  }

  private row(tag: Tag) {
    const reading = this.unit.read(tag.name);
    const trend = tag.scanned && tag.type !== 'string' ? unitLink(this.unit.id, 'trends', { tags: tag.name }) : nothing;
    return html`<li class="tag-row" data-tag=${tag.name}>
      <div class="tag-name">
        <a href=${trend}>${tagLabel(tag)}</a>
        ${tag.label === tag.name ? nothing : html`<small class="muted sub">${tag.name}</small>`}
      </div>
      <div class="tag-value">
        ${readingText(tag, reading)}
        ${reading.quality === 'bad' ? html`<small class="sub">${plainStatus(reading.status)}</small>` : nothing}
      </div>
      ${this.writeButton(tag)}
      ${this.editing === tag.name ? html`<pm-tag-writer .unit=${this.unit} .tag=${tag}></pm-tag-writer>` : nothing}
    </li>`;
  }

  private writeButton(tag: Tag) {
    const { name, write } = tag;
    if (!write) {
      return nothing;
    }
    const denial = session.denial(write, this.unit.id) ?? serviceLabel(this.unit);
    const open = this.editing === name;
    return html`<button
        aria-label="Change ${tagLabel(tag)}"
        aria-expanded=${open}
        ?disabled=${denial !== null}
        @click=${() => (this.editing = open ? null : name)}
      >
        Change
      </button>
      ${denialNote(denial)}`;
  }
}
