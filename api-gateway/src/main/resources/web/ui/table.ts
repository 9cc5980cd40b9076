import { html } from 'lit';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => unknown;
  /** `wide` takes the spare width, and a line of its own on a phone. */
  kind?: 'number' | 'wide';
}

/** @param sort is given the index of the column whose title was pressed */
export interface Sorting {
  column: number;
  descending: boolean;
  sort: (column: number) => void;
}

function heading({ title, kind }: Pick<Column<unknown>, 'title' | 'kind'>, index: number, sorting?: Sorting) {
  if (!sorting) {
    return html`<th scope="col" class=${kind ?? ''}>${title}</th>`;
  }
  const order = sorting.column !== index ? 'none' : sorting.descending ? 'descending' : 'ascending';
  return html`<th scope="col" class=${kind ?? ''} aria-sort=${order}>
    <button @click=${() => sorting.sort(index)}>${title}</button>
  </th>`;
}

/** On a phone each row becomes a block, with the column's title beside each cell. */
export function table<Row>(label: string, columns: Column<Row>[], rows: Row[], sorting?: Sorting) {
  return html`<table class="table" aria-label=${label}>
    <thead>
      <tr>
        ${columns.map((column, index) => heading(column, index, sorting))}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${columns.map(({ title, kind, cell }) => html`<td class=${kind ?? ''} data-title=${title}>${cell(row)}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}
