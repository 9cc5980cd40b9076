/** How the figures of one unit of measure are put into another. */
export interface Rewording {
  /** The spellings of the unit that is replaced. */
  names: string[];
  unit: string;
  /** @param isChange whether the figure is a difference, as in "rose by 9 °F" */
  figure: (value: number, isChange: boolean) => string;
}

const FIGURE = String.raw`(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?`;
const JOINT = String.raw`\s?[-–]\s?| to | and | or `;

/**
 * Converts each figure that is followed by a known unit. Both ends of a range such as "800 to 950 PSI" are converted.
 * A figure that is part of something else, such as 1,5 or 3/4, keeps its unit: better unconverted than wrong.
 */
export function reworded(text: string, rewordings: Rewording[]): string {
  const byName = new Map(rewordings.flatMap((each) => each.names.map((name) => [name.toLowerCase(), each] as const)));
  const figures = `(?:(-?${FIGURE})(${JOINT}))?(-?${FIGURE})`;
  const names = [...byName.keys()].join('|');
  const pattern = new RegExp(String.raw`(\bby)?(^|[\s(=<>~:"])${figures}\s?(${names})(?![\w/])`, 'gi');
  return text.replace(pattern, (whole, by = '', before, first: string | undefined, joint, last, name: string) => {
    const rewording = byName.get(name.toLowerCase());
    if (!rewording) {
      return whole;
    }
    const figure = (digits: string) => rewording.figure(Number(digits.replaceAll(',', '')), by !== '');
    return `${by}${before}${first === undefined ? '' : figure(first) + joint}${figure(last)} ${rewording.unit}`;
  });
}
