import { html, svg } from 'lit';
import type { ProductionRow } from '../api/models';
import { quantity } from '../text/measures';

const MOST_LABELS = 4;

/** A bar for the water of each period. It is SVG, so that it prints sharply and at the paper's width. */
export function waterChart(periods: ProductionRow[], label: (period: string) => string) {
  const most = periods.reduce((high, { gallons }) => Math.max(high, gallons), 0);
  const water = (gallons: number) => Object.values(quantity(gallons, 'gallons', 0)).join(' ');
  const width = 100 / periods.length;
  const every = Math.ceil(periods.length / MOST_LABELS);
  return html`<figure class="water-chart">
    <figcaption class="muted">Water made. The highest bar is ${water(most)}.</figcaption>
    <svg role="img" aria-label="Water made in each period">
      ${periods.map(({ period, gallons }, index) => {
        const height = most > 0 ? (85 * gallons) / most : 0;
        return svg`<rect x="${(index + 0.1) * width}%" width="${0.8 * width}%" y="${85 - height}%" height="${height}%">
            <title>${label(period)}: ${water(gallons)}</title>
          </rect>
          <text x="${(index + 0.1) * width}%" y="97%">${index % every === 0 && index * width < 85 ? label(period) : ''}</text>`;
      })}
      <line x1="0" x2="100%" y1="85%" y2="85%" />
    </svg>
  </figure>`;
}
