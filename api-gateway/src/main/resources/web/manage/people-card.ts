import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { manage, type PersonKind } from '../api/manage';
import type { Person, PersonRequest, Role } from '../api/models';
import { Action } from '../ui/action';
import { submitted } from '../ui/controls';
import { icon } from '../ui/icons';
import { Query } from '../ui/query';
import { table, type Column } from '../ui/table';
import { View } from '../ui/view';

const ROLES: [Role, string][] = [
  ['read', 'see values, alarms and history'],
  ['operate', 'start and stop'],
  ['alarms', 'acknowledge and shelve'],
  ['tune', 'change parameters'],
  ['configure', 'write registers, disable alarms'],
  ['admin', 'everything'],
];

const NEW: Person = { name: '', roles: ['read'], units: null };

/** The users, or the tokens. */
@customElement('pm-people-card')
export class PeopleCard extends View {
  @property() kind: PersonKind = 'users';
  @state() private editing: Person | null = null;
  @state() private confirming = false;
  @state() private secret: { name: string; text: string } | null = null;
  private readonly people = new Query(this, { args: () => this.kind, load: manage.people });
  private action = new Action(this);

  private readonly columns: Column<Person>[] = [
    { title: 'Name', kind: 'wide', cell: ({ name }) => html`<strong>${name}</strong>` },
    { title: 'Roles', cell: ({ roles }) => roles.join(', ') || 'none' },
    { title: 'Units', cell: ({ units }) => (units ? units.join(', ') || 'none' : 'all') },
    {
      title: '',
      cell: (one) => html`<button aria-label="Edit ${one.name}" @click=${() => this.open(one)}>Edit</button>`,
    },
  ];

  private get noun(): string {
    return this.kind === 'users' ? 'user' : 'token';
  }

  protected override render() {
    const title = this.kind === 'users' ? 'Users' : 'Tokens, for programs';
    return html`<section class="card flush" aria-label=${title}>
      <header>
        <h2>${title}</h2>
        <button @click=${() => this.open(NEW)}>${icon('plus')} Add a ${this.noun}</button>
      </header>
      ${
        this.secret
          ? html`<p class="none secret" role="status">
              The ${this.kind === 'users' ? 'password' : 'token'} of ${this.secret.name} is shown only now:
              <code>${this.secret.text}</code>
            </p>`
          : nothing
      }
      ${this.editing ? keyed(this.editing, this.form(this.editing)) : nothing}
      ${this.people.render((people) => (people.length > 0 ? table(title, this.columns, people) : nothing))}
    </section>`;
  }

  private form(person: Person) {
    const isNew = person === NEW;
    return html`<form class="manage-form none" @submit=${(event: SubmitEvent) => this.save(person, submitted(event))}>
      <label class="field">
        Name <input name="name" value=${person.name} ?readonly=${!isNew} required maxlength="64" autocapitalize="off" />
      </label>
      <label class="field">
        Units, by id
        <input
          name="units"
          value=${person.units?.join(', ') ?? ''}
          placeholder=${person.units?.length === 0 ? 'none' : 'all units'}
          autocapitalize="off"
        />
      </label>
      ${
        this.kind === 'users'
          ? html`<label class="field">
              Password
              <input
                name="password"
                type="password"
                minlength="8"
                autocomplete="new-password"
                placeholder=${isNew ? 'made up for you' : 'unchanged'}
              />
            </label>`
          : nothing
      }
      <fieldset>
        <legend>Roles</legend>
        ${ROLES.map(
          ([role, meaning]) =>
            html`<label class="check">
              <input type="checkbox" name=${role} ?checked=${person.roles.includes(role)} />
              <span>${role} <span class="muted">${meaning}</span></span>
            </label>`,
        )}
      </fieldset>
      ${this.action.renderFailure()}
      <div class="button-row">
        <button class="primary" ?disabled=${this.action.pending}>Save</button>
        ${
          isNew
            ? nothing
            : html`<button type="button" @click=${() => this.removePerson(person)}>
                ${this.confirming ? `Yes, remove ${person.name}` : 'Remove'}
              </button>`
        }
        <button type="button" @click=${() => this.open(null)}>Cancel</button>
      </div>
    </form>`;
  }

  private open(person: Person | null): void {
    this.editing = person;
    this.confirming = false;
    this.secret = null;
    this.action = new Action(this);
  }

  private async save(person: Person, field: (name: string) => string): Promise<void> {
    const units = field('units')
      .split(/[\s,;]+/)
      .filter(Boolean);
    const request: PersonRequest = {
      name: field('name').trim(),
      roles: ROLES.map(([role]) => role).filter((role) => field(role) !== ''),
      // An empty field must not turn a grant on no unit into one on all of them.
      units: units.length > 0 || person.units?.length === 0 ? units : undefined,
      password: field('password') || undefined,
    };
    await this.finish(async () => {
      if (person !== NEW) {
        return manage.changePerson(this.kind, person.name, request);
      }
      const { name = '', password, token } = await manage.addPerson(this.kind, request);
      const text = password ?? token;
      return (this.secret = text ? { name, text } : null);
    });
  }

  private async removePerson({ name }: Person): Promise<void> {
    if (this.confirming) {
      await this.finish(() => manage.removePerson(this.kind, name));
    }
    this.confirming = !this.confirming;
  }

  private async finish(send: () => Promise<unknown>): Promise<void> {
    if (await this.action.run(send)) {
      this.editing = null;
      await this.people.reload();
    }
  }
}
