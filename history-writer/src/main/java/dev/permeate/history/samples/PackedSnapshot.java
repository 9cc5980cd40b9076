package dev.permeate.history.samples;

import dev.permeate.history.packing.ScanLayout;

/** A snapshot that is ready to be stored. */
@SuppressWarnings("ArrayRecordComponent") // It is only handed on, never compared.
public record PackedSnapshot(String unit, long time, ScanLayout layout, byte[] cells) {}
