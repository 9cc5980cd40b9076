package dev.permeate.contracts.imports;

import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.profile.WordOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whose tag list a file is. */
public enum Vendor implements Named {
    CLICK,
    KEPWARE,
    L5X;

    /**
     * @param order of Kepware's values of several registers; null if the user did not say
     * @throws InvalidFileException with every row that is wrong
     */
    TagList read(String file, String text, @Nullable WordOrder order) {
        TagList tags = new TagList(file);
        List<String> lines = text.lines().toList();
        if (this == L5X) {
            L5xTags.read(file, text, tags);
        } else if (this == KEPWARE) {
            new KepwareTags(tags, order).read(lines);
        } else if (!ClickNicknames.read(lines, tags) && !ClickDataView.read(lines, tags)) {
            tags.fault(
                    1,
                    "found neither a header row with Address and Nickname, nor the first line of a DataView, such as 0,0,0");
        }
        tags.finish();
        return tags;
    }
}
