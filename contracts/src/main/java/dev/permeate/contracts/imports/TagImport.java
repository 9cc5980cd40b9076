package dev.permeate.contracts.imports;

import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.TextFile;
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
    /**
     * @param file what faults call the list
     * @param order of Kepware's values of several registers; null if the user did not say
     * @throws InvalidFileException with every row that is wrong
     */
    public static TagImport of(
            Vendor vendor, String file, String text, @Nullable WordOrder order, String id, ProfileFormat format) {
        TagList tags = vendor.read(file, text, order);
        String profile = format.write(id, tags.named());
        if (profile.getBytes(StandardCharsets.UTF_8).length > TextFile.MAX_BYTES) {
            throw new InvalidFileException(
                    file, 0, "its profile would be larger than " + (TextFile.MAX_BYTES >> 20) + " MiB; split the list");
        }
        return new TagImport(profile, tags.warnings());
    }
}
