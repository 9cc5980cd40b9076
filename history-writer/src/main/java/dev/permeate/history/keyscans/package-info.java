/**
 * The few scans that the run log needs: those around a change of mode or pump, a gap or a jump of the counter.
 * They outlive the raw values.
 */
package dev.permeate.history.keyscans;
