import { nothing, svg } from 'lit';
import type { Place, Point } from './layouts';
import type { Switch } from './process';

// Each symbol is drawn about its own centre, with the flow from left to right.

const fill = (on: Switch) => (on === undefined ? 'unknown' : on ? 'on' : 'off');

export function placed({ at, turn, caption, align }: Place, symbol: unknown, name: string, state?: string) {
  return svg`<g class="equipment">
    <g transform="translate(${at[0]} ${at[1]}) rotate(${turn ?? 0})">${symbol}</g>
    <g transform="translate(${caption[0]} ${caption[1]})" text-anchor=${align ?? 'middle'}>
      <text class="caption">${name}</text>
      ${state ? svg`<text class="caption-state" y="16">${state}</text>` : nothing}
    </g>
  </g>`;
}

export function pump(on: Switch) {
  return svg`<circle class="body ${fill(on)}" r="22" /><path class="rotor ${fill(on)}" d="M-7-11 13 0-7 11Z" />`;
}

export function valve(open: Switch) {
  return svg`<path class="stem" d="M0 0V-15M-7-15H7" /><path class="body ${fill(open)}" d="M-17-11V11L17-11V11Z" />`;
}

/**
 * A valve with a branch below it, whose open ways are filled.
 *
 * @param reversed the inlet is on the right
 */
export function threeWayValve(branching: Switch, reversed: boolean) {
  const known = branching !== undefined;
  return svg`<g transform="scale(${reversed ? -1 : 1} 1)">
    <path class="body ${fill(known ? true : undefined)}" d="M-18-10V10L0 0Z" />
    <path class="body ${fill(known ? !branching : undefined)}" d="M18-10V10L0 0Z" />
    <path class="body ${fill(branching)}" d="M-10 18H10L0 0Z" />
  </g>`;
}

export function filter() {
  return svg`<rect class="body" x="-16" y="-22" width="32" height="44" rx="5" />
    <path class="detail dashed" d="M-5-16V16M5-16V16" />`;
}

export function membrane(length: number, girth: number) {
  const x = length / 2;
  const y = girth / 2;
  return svg`<rect class="body" x=${-x} y=${-y} width=${length} height=${girth} rx=${girth / 4} />
    <path class="shade" d="M${12 - x} ${y - 1}L${x - 12} ${1 - y}V${y - 1}Z" />
    <path class="detail" d="M${12 - x} ${-y}V${y}M${x - 12} ${-y}V${y}" />
    <path class="detail dashed" d="M${12 - x} ${y}L${x - 12} ${-y}" />`;
}

/** @param full from 0 to 1. Where no level is measured, a drop stands in its place. */
export function tank(full?: number) {
  const depth = 64 * Math.min(1, full ?? 0);
  return svg`<path class="body" d="M-34-32q0-12 34-12t34 12v64q0 12-34 12t-34-12Z" />
    ${depth > 0 ? svg`<path class="water" d="M-34 ${32 - depth}q0 10 34 10t34-10V32q0 12-34 12t-34-12Z" />` : nothing}
    <path class="detail" d="M-34-32q0 10 34 10t34-10" />
    ${full === undefined ? svg`<path class="shade" d="M0-8c8 9 12 15 12 21a12 12 0 0 1-24 0c0-6 4-12 12-21Z" />` : nothing}`;
}

export function source() {
  return svg`<path class="body" d="M-20-13H8L21 0 8 13H-20Z" />`;
}

export function sea() {
  return svg`<circle class="body" r="20" />
    <path class="detail" d="M-12-4q3-4 6 0t6 0 6 0 6 0M-12 5q3-4 6 0t6 0 6 0 6 0" />`;
}

/** What the fills and lines mean. */
export function key([x, y]: Point) {
  const entries = [
    [svg`<circle class="body on" r="6" />`, 'Running or open'],
    [svg`<circle class="body off" r="6" />`, 'Stopped or closed'],
    [svg`<path class="pipe flowing" d="M-6 0H6" />`, 'Water flowing'],
    [svg`<path class="limit" d="M0-6V6" />`, 'Alarm limit'],
  ] as const;
  return entries.map(
    (
      [sample, meaning],
      index,
    ) => svg`<g transform="translate(${x + (index % 2) * 140} ${y + Math.floor(index / 2) * 22})">
      ${sample}<text class="caption" x="16" y="4">${meaning}</text>
    </g>`,
  );
}
