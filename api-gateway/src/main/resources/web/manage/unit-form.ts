import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { ApiError } from '../api/http';
import { manage, type Keys } from '../api/manage';
import type { ConnectionTest, FleetSettings } from '../api/models';
import { live } from '../live/live';
import { unitLink } from '../state/route';
import { NO_VALUE, quantity } from '../text/measures';
import { count, sentence } from '../text/words';
import { Action } from '../ui/action';
import { fieldsOf } from '../ui/controls';
import { icon } from '../ui/icons';
import { failureLine } from '../ui/states';
import { View } from '../ui/view';
import { ReviewedChange } from './reviewed-change';
import { PROTOCOLS, protocolNamed, REQUIRED_KEYS, type PlcField, type Protocol } from './protocols';
import { fieldText, isUnattended, suggestedId, withFields } from './unit-keys';

const BUILT_IN = 'dts-watermaker';
const VALUES_SHOWN = 12;

/** Adds a unit, or changes one. Fires `done` once a change is published, and on Cancel. */
@customElement('pm-unit-form')
export class UnitForm extends View {
  @property({ attribute: false }) fleet!: FleetSettings;
  /** Empty for a new unit. */
  @property({ attribute: false }) unit: Keys = {};
  @state() private tested: ConnectionTest | null = null;
  @state() private chosenProtocol: string | null = null;
  private readonly action = new Action(this);
  private readonly change = new ReviewedChange(this, () => this.done());

  private get isNew(): boolean {
    return this.unit.id === undefined;
  }

  protected override render() {
    const busy = this.action.pending || this.change.pending;
    const protocol = protocolNamed(this.chosenProtocol ?? this.unit.protocol);
    return html`<form class="manage-form" @submit=${this.save} @input=${this.edited}>
      ${this.protocolField(protocol)} ${this.plcFields(protocol, protocol.fields)}
      ${protocol.needsOwnProfile ? this.profileField() : nothing} ${this.field('name', 'Name', 'MY Aurora')}
      <details ?open=${!this.isNew}>
        <summary>More settings</summary>
        <div class="manage-form">
          ${this.isNew ? this.field('id', 'Id, which cannot change later', 'made from the name') : nothing}
          ${protocol.needsOwnProfile ? nothing : this.profileField()} ${this.plcFields(protocol, protocol.moreFields)}
          ${this.field('site', 'Site', 'default')} ${this.field('scan', 'Scan period', '1s')}
          ${this.field('timeout', 'Timeout', '3s')} ${this.field('max_run', 'Longest run', 'off')}
          <label class="check">
            <input type="checkbox" name="unattended" ?checked=${isUnattended(this.unit)} /> It may start by itself, on a
            schedule
          </label>
        </div>
      </details>
      ${this.tested ? this.result(this.tested) : nothing} ${this.action.renderFailure()}
      <div class="button-row">
        <button type="button" ?disabled=${busy} @click=${this.test}>Test the connection</button>
        <button class="primary" ?disabled=${busy}>${this.isNew ? 'Add the unit' : 'Save'}</button>
        ${this.isNew ? nothing : html`<button type="button" ?disabled=${busy} @click=${this.removeUnit}>Remove</button>`}
        ${this.fleet.units.length > 0 ? html`<button type="button" @click=${this.done}>Close</button>` : nothing}
      </div>
      ${this.change.render()}
    </form>`;
  }

  private protocolField(current: Protocol) {
    const given = protocolNamed(this.unit.protocol);
    const choose = (event: Event) => (this.chosenProtocol = (event.target as HTMLSelectElement).value);
    return html`<label class="field">
      Protocol
      <select name="protocol" @change=${choose}>
        ${PROTOCOLS.map((each) => html`<option value=${each === given ? fieldText(this.unit.protocol) : each.name} ?selected=${each === current}>${each.label}</option>`)}
      </select>
    </label>`;
  }

  /** Each protocol gets fresh fields, and only the address carries over, since a port or a slot would be wrong. */
  private plcFields(protocol: Protocol, fields: PlcField[]) {
    const same = protocol === protocolNamed(this.unit.protocol);
    return keyed(
      protocol,
      html`${fields.map(({ key, label, placeholder }) => this.field(key, label, placeholder, same || key === 'host'))}`,
    );
  }

  private field(key: string, label: string, placeholder: string, filled = true) {
    return html`<label class="field">
      ${label}
      <input
        name=${key}
        value=${filled ? fieldText(this.unit[key]) : ''}
        placeholder=${placeholder}
        ?required=${REQUIRED_KEYS.includes(key)}
        maxlength="4096"
        autocomplete="off"
        autocapitalize=${key === 'name' ? 'words' : 'off'}
        spellcheck="false"
      />
    </label>`;
  }

  private profileField() {
    return html`<label class="field">
      Profile
      <select name="profile">
        <option value=${this.unit.profile === BUILT_IN ? BUILT_IN : ''}>${BUILT_IN}</option>
        ${this.fleet.profiles.map(({ id }) => html`<option ?selected=${String(id) === this.unit.profile}>${id}</option>`)}
      </select>
    </label>`;
  }

  private result({ reachable, error, tags }: ConnectionTest) {
    if (!reachable) {
      return failureLine(`The PLC could not be read. ${sentence(error ?? '')} Check its address, power and network.`);
    }
    const good = tags.filter(({ status }) => status === 'Good');
    return html`<div class="test-result" role="status">
      <p class="success">
        ${icon(good.length === tags.length ? 'ok' : 'warning')} The PLC answered, with ${good.length} of
        ${count(tags.length, 'value')}. Nothing was written. ${error ? sentence(error) : nothing}
      </p>
      <dl class="facts">
        ${good.slice(0, VALUES_SHOWN).map(({ label, value, unit }) => {
          const shown = typeof value === 'number' ? quantity(value, unit) : null;
          return html`<div>
            <dt>${label}</dt>
            <dd>${shown ? `${shown.text} ${shown.unit}` : String(value ?? NO_VALUE)}</dd>
          </div>`;
        })}
      </dl>
    </div>`;
  }

  /** Null if the browser finds a field missing. */
  private keys(): (Keys & { id: string }) | null {
    const form = this.querySelector('form');
    if (!form?.reportValidity()) {
      return null;
    }
    const field = fieldsOf(form);
    const taken = this.fleet.units.map(({ id }) => String(id));
    const id = this.isNew ? field('id').trim() || suggestedId(field('name'), taken) : String(this.unit.id);
    return { ...withFields(this.unit, field), id };
  }

  private readonly edited = (): void => {
    this.tested = null;
    this.change.cancel();
  };

  private readonly done = () => this.dispatchEvent(new Event('done'));

  private readonly test = async (): Promise<void> => {
    const keys = this.keys();
    this.edited();
    if (keys) {
      await this.action.run(async () => (this.tested = await manage.testConnection(keys)));
    }
  };

  private readonly removeUnit = () => this.change.review((terms) => manage.removeUnit(String(this.unit.id), terms));

  private readonly save = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    const keys = this.keys();
    if (!keys) {
      return;
    } else if (!this.isNew) {
      return this.change.review((terms) => manage.saveUnit(keys.id, keys, terms));
    }
    const added = await this.action.run(async () => {
      // The route replaces a unit of the same id, which adding must never do.
      const { revision, added: ids } = await manage.saveUnit(keys.id, keys, { preview: true });
      if (!ids.includes(keys.id)) {
        throw new ApiError(`There is a unit with the id ${keys.id} already`, 409, 'id_taken');
      }
      await manage.saveUnit(keys.id, keys, { revision });
    });
    if (added) {
      await live.monitor.loadFleet().catch(() => {});
      location.hash = unitLink(keys.id);
    }
  };
}
