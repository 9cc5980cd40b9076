package dev.permeate.contracts.imports;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A profile made from a vendor's tag list.
 *
 * @param profile the text of its file
 */
public record TagImport(String profile, List<Fault> warnings) {
    /** Begins the comment in which an export for Kepware gives the order of words, for which the format has no column. */
    public static final String KEPWARE_ORDER_NOTE = "; Word order of the device: ";

    /**
     * @param file what faults call the list
     * @param order of Kepware's values of several registers; null if the user did not say
     * @throws InvalidFileException with every row that is wrong
     */
    public static TagImport of(
            Vendor vendor, String file, String text, @Nullable WordOrder order, String id, ProfileFormat format) {
        return written(file, vendor.read(file, text, order), vendor == Vendor.L5X ? Dialect.LOGIX : null, id, format);
    }

    /** The same for tags that were found by asking a PLC. */
    public static TagImport of(String source, Dialect dialect, List<FoundTag> found, String id, ProfileFormat format) {
        TagList tags = new TagList(source);
        found.forEach(tag -> tags.add(0, () -> ImportedTag.typed(0, tag)));
        tags.finish();
        return written(source, tags, dialect, id, format);
    }

    /** The name that an import gives a tag with this label, unless another has it. */
    public static String nameFor(String label) {
        return TagList.stem(label, "");
    }

    /** What Kepware calls a Modbus tag's type. */
    public static String kepwareType(TagType type) {
        return KepwareTags.nameOf(type);
    }

    private static TagImport written(
            String file, TagList tags, @Nullable Dialect dialect, String id, ProfileFormat format) {
        String profile = format.write(id, dialect, tags.named());
        if (profile.getBytes(StandardCharsets.UTF_8).length > TextFile.MAX_BYTES) {
            throw new InvalidFileException(
                    file, 0, "its profile would be larger than " + (TextFile.MAX_BYTES >> 20) + " MiB; split the list");
        }
        return new TagImport(profile, tags.warnings());
    }
}
