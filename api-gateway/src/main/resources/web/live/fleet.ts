import { api } from '../api/client';
import type { Profile, Tag } from '../api/models';
import { LiveUnit, type ConnectionState } from './live-unit';

const WATERMAKER_KEY_TAGS = ['high_pressure_1', 'product_flow_1', 'product_tds_1'];
const KEY_TAG_COUNT = 3;
const MAX_STREAM_TAGS = 500;

/** The readings that stand for a unit in the fleet list, and that its trends open with. */
export function keyTags({ watermaker, tags }: Profile): Tag[] {
  const usual = watermaker ? WATERMAKER_KEY_TAGS.flatMap((name) => tags.filter((tag) => tag.name === name)) : [];
  return usual.length > 0 ? usual : tags.filter((tag) => tag.scanned).slice(0, KEY_TAG_COUNT);
}

/** The units that the user may see, in the fleet file's order. */
export class Fleet {
  loaded = false;
  private byId = new Map<string, LiveUnit>();

  constructor(private readonly connection: ConnectionState) {}

  get units(): LiveUnit[] {
    return [...this.byId.values()];
  }

  get size(): number {
    return this.byId.size;
  }

  unit(id: string | null): LiveUnit | undefined {
    return id === null ? undefined : this.byId.get(id);
  }

  nameOf(id: string): string {
    return this.unit(id)?.name ?? id;
  }

  /** What the fleet list needs of each snapshot. */
  summaryTags(): string[] {
    const profiles = [...new Set(this.units.map((unit) => unit.profile))];
    const names = profiles.flatMap((profile) => [
      ...keyTags(profile).map((tag) => tag.name),
      ...profile.steps.flatMap((step) => step.timer ?? []),
      ...(profile.runs ? [profile.runs.mode_tag, profile.runs.pump_tag] : []),
    ]);
    return [...new Set(names)].slice(0, MAX_STREAM_TAGS);
  }

  async load(): Promise<void> {
    const { units } = await api.units();
    const profiles = new Map<string, Profile>();
    const next = new Map<string, LiveUnit>();
    for (const summary of units) {
      if (this.connection.closed) {
        return;
      }
      // A unit's inputs are among its tags, so units share a profile only if those agree.
      const kind = JSON.stringify([summary.profile, summary.inputs]);
      const profile = profiles.get(kind) ?? (await api.profile(summary.id));
      profiles.set(kind, profile);
      const unit = this.byId.get(summary.id) ?? new LiveUnit(summary, profile, this.connection);
      next.set(summary.id, Object.assign(unit, { summary, profile }));
    }
    this.byId = next;
    this.loaded = true;
  }

  remove(id: string): void {
    this.byId.delete(id);
  }
}
