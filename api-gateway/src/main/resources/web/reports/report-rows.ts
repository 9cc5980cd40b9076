import type { ProductionRow } from '../api/models';

export type SortKey = Exclude<keyof ProductionRow, 'unit' | 'from' | 'to' | 'litres'>;

function groups(rows: ProductionRow[], key: 'unit' | 'period'): ProductionRow[][] {
  const byKey = new Map<string, ProductionRow[]>();
  for (const row of rows) {
    const group = byKey.get(row[key]);
    group ? group.push(row) : byKey.set(row[key], [row]);
  }
  return [...byKey.values()];
}

/** The sum of some rows, under the first one's name and period. The membrane's figure is the last that there is. */
export function total(rows: ProductionRow[]): ProductionRow | undefined {
  const sum = (figure: (row: ProductionRow) => number) => rows.reduce((all, row) => all + figure(row), 0);
  const weight = (row: ProductionRow) => (row.tds_mean === null ? 0 : Math.max(row.hours, 1e-6));
  return (
    rows[0] && {
      ...rows[0],
      gallons: sum((row) => row.gallons),
      litres: sum((row) => row.litres),
      hours: sum((row) => row.hours),
      runs: sum((row) => row.runs),
      alarms: sum((row) => row.alarms),
      out_of_contact_seconds: sum((row) => row.out_of_contact_seconds),
      tds_mean: sum(weight) > 0 ? sum((row) => weight(row) * (row.tds_mean ?? 0)) / sum(weight) : null,
      membrane_change_percent: rows.reduce<number | null>((last, row) => row.membrane_change_percent ?? last, null),
    }
  );
}

export function totalsBy(rows: ProductionRow[], key: 'unit' | 'period'): ProductionRow[] {
  return groups(rows, key).flatMap((group) => total(group) ?? []);
}

/** Rows with no figure come last, in either direction. */
export function sorted(rows: ProductionRow[], key: SortKey, descending: boolean): ProductionRow[] {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return [...rows].sort((first, second) => {
    const [a, b] = [first[key], second[key]];
    if (a === null || b === null) {
      return Number(a === null) - Number(b === null);
    }
    return (descending ? -1 : 1) * (typeof a === 'number' ? a - Number(b) : compare(a, String(b)));
  });
}
