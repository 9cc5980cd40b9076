/**
 * Points in time that keep their age when the wall clock is set,
 * and timers that go by the monotonic clock.
 */
package dev.permeate.poller.time;
