/** Longer than a double click, and than it takes to notice that something else lies under the pointer. */
export const SHIFT_PAUSE_MS = 1200;

/** Where an alarm's buttons are, and what they would act on. */
export interface Place {
  activation: string;
  /** From the top of the window, in pixels. */
  top: number;
  scrolled: number;
  pageHeight: number;
}

/** Keeps a press that was meant for one alarm from acting on another that has just moved into its place. */
export class LayoutShiftGuard {
  private place: Place | null = null;
  private movedAt = Infinity;

  /** @returns whether it has moved since it was last seen */
  see(place: Place, elapsed: number): boolean {
    const moved = !this.place || hasMoved(this.place, place);
    this.place = place;
    if (moved) {
      this.movedAt = elapsed;
    }
    return moved;
  }

  isSteady(elapsed: number): boolean {
    return elapsed - this.movedAt >= SHIFT_PAUSE_MS;
  }
}

/** Scrolling by the user is not a move. Scrolling that the browser does because the page has shrunk is one. */
function hasMoved(before: Place, now: Place): boolean {
  const differ = (a: number, b: number) => Math.abs(a - b) > 2;
  const pageChanged =
    differ(before.top + before.scrolled, now.top + now.scrolled) || differ(before.pageHeight, now.pageHeight);
  return before.activation !== now.activation || (pageChanged && differ(before.top, now.top));
}
