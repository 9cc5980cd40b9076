import { html } from 'lit';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18Z';

/** Outlines on a grid of 24. */
const PATHS = {
  fleet: 'M4 4h6.5v6.5H4ZM13.5 4H20v6.5h-6.5ZM4 13.5h6.5V20H4ZM13.5 13.5H20V20h-6.5Z',
  bell: 'M5 17h14l-1.5-2.5V10a5.5 5.5 0 0 0-11 0v4.5ZM10 20.5h4',
  sound: 'M4 9.5h3.5L12 5.5v13l-4.5-4H4ZM15.5 9a4.5 4.5 0 0 1 0 6M18 6.5a8 8 0 0 1 0 11',
  mute: 'M4 9.5h3.5L12 5.5v13l-4.5-4H4ZM16 9.5l5 5M21 9.5l-5 5',
  journal: 'M6 3.5h12v17H6ZM9.5 8h5M9.5 12h5M9.5 16h2.5',
  pulse: 'M3 12h4l2.5-7 5 14 2.5-7h4',
  sliders: 'M4 7h8M16 7h4M4 17h4M12 17h8M14 4.5v5M10 14.5v5',
  search: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13ZM15.5 15.5 20 20',
  play: 'M8 5v14l11-7Z',
  stop: 'M6 6h12v12H6Z',
  skip: 'M6 6v12l9-6ZM18.5 6v12',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  close: 'M6 6l12 12M18 6 6 18',
  left: 'm14.5 6-6 6 6 6',
  right: 'm9.5 6 6 6-6 6',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  calendar: 'M4 6h16v14H4ZM4 10.5h16M8.5 3.5v4M15.5 3.5v4',
  download: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14',
  warning: 'M12 4 21.5 20h-19ZM12 10v4.5M12 17.2v.1',
  question: `${RING}M9.5 9.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 1.8M12 16.7v.1`,
  clock: `${RING}M12 7.5V12l3 2`,
  ok: `${RING}m-4 9.3 2.8 2.7 5.2-5.5`,
  broken: `${RING}M5.6 5.6l12.8 12.8`,
  target: `${RING}M12 8.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7Z`,
  lock: 'M6 11h12v9H6ZM8.5 11V8a3.5 3.5 0 0 1 7 0v3',
  drop: 'M12 3.5c4 4.5 6.5 8 6.5 11a6.5 6.5 0 0 1-13 0c0-3 2.5-6.5 6.5-11Z',
  wrench: 'M20 7.5a4.5 4.5 0 0 1-6.2 4.7L7 19a1.9 1.9 0 0 1-2.7-2.7l6.8-6.8A4.5 4.5 0 0 1 16.5 3.5l-2.5 3 3 3Z',
  trend: 'M4 4v16h16M8 15l3.5-4.5 3 2.5L19 7',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName) {
  return html`<svg class="icon icon-${name}" viewBox="0 0 24 24" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
}
