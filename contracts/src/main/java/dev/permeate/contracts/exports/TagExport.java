package dev.permeate.contracts.exports;

import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.Profile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A profile as a vendor's file.
 *
 * @param warnings what the file could not carry
 */
@SuppressWarnings("ArrayRecordComponent") // It is a file's content, and is never compared.
public record TagExport(byte[] file, List<String> warnings) {
    public enum Format implements Named {
        CLICK,
        DATAVIEW,
        KEPWARE
    }

    /**
     * @param page which hundred tags a DataView is to have, counted from 1; null if it is to have all
     * @throws IllegalArgumentException with a sentence for a person, if no such file can be made
     */
    public static TagExport of(Format format, Profile profile, @Nullable Integer page) {
        if (profile.scheme() != AddressScheme.MODBUS) {
            throw new IllegalArgumentException("Only a Modbus profile can be exported, and this one's dialect is "
                    + profile.scheme().text() + ".");
        }
        ExportedTags tags = new ExportedTags(profile);
        byte[] file = switch (format) {
            case CLICK -> ClickFiles.nicknames(tags);
            case DATAVIEW -> ClickFiles.dataView(tags, page);
            case KEPWARE -> KepwareFile.write(tags);
        };
        return new TagExport(file, tags.warnings());
    }
}
