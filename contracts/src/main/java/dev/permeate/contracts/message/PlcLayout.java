package dev.permeate.contracts.message;

import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which PLC a request is meant for, and where its tags lie there, by the sender's fleet file and profile. A poller has
 * its own copies of those files, which may be older.
 *
 * @param tags those that the request reads or writes, with those behind its guard and its derived tags
 * @param route the protocol, and whatever else picks the PLC; null for Modbus TCP
 */
public record PlcLayout(
        String site,
        String host,
        int port,
        int unitId,
        Map<String, TagLocation> tags,
        @Nullable String route) {
    /** All that decides which bits of the PLC stand for a tag's value. The fields are those of a profile's tag. */
    public record TagLocation(
            Table table,
            int address,
            TagType type,
            WordOrder order,
            @Nullable Integer bit,
            int length,
            BigDecimal scale,
            BigDecimal offset,
            @Nullable String at) {
        /** A scale of 0.10 is the same as one of 0.1. */
        public TagLocation {
            scale = scale.stripTrailingZeros();
            offset = offset.stripTrailingZeros();
        }
    }
}
