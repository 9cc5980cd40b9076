package dev.permeate.poller.typed;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.RawValues;
import dev.permeate.poller.driver.DataValue;
import dev.permeate.poller.driver.DataValues;
import dev.permeate.poller.plan.BatchReply;
import dev.permeate.poller.plan.ReadBatch;
import dev.permeate.poller.time.Moment;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tags that one request reads, each by its own address. */
final class TypedBatch implements ReadBatch {
    private final TypedDriver driver;
    private final List<Tag> tags;
    private final TypedRequests.PreparedRead request;

    TypedBatch(TypedDriver driver, List<Tag> tags) {
        this.driver = driver;
        this.tags = List.copyOf(tags);
        this.request =
                driver.requests.prepareRead(tags.stream().map(TypedPlace::of).toList());
    }

    @Override
    public List<Tag> tags() {
        return tags;
    }

    @Override
    public String place() {
        return tags.get(0).at() + (tags.size() == 1 ? "" : " and " + (tags.size() - 1) + " more");
    }

    @Override
    public List<ReadBatch> halves() {
        int half = tags.size() / 2;
        return half == 0
                ? List.of()
                : List.of(
                        new TypedBatch(driver, tags.subList(0, half)),
                        new TypedBatch(driver, tags.subList(half, tags.size())));
    }

    @Override
    public BatchReply read(Duration timeout) {
        try {
            List<ItemReply> items = driver.read(request, timeout);
            return (BatchReply.Values) values -> decode(items, values);
        } catch (RequestFailure e) {
            return e.setback();
        }
    }

    private @Nullable String decode(List<ItemReply> items, DataValues values) {
        Moment time = driver.now();
        String error = null;
        for (int i = 0; i < tags.size(); i++) {
            Tag tag = tags.get(i);
            ItemReply item = items.get(i);
            if (item instanceof ItemReply.Held held) {
                Object raw = RawValues.as(tag.type(), held.value());
                values.put(tag.name(), DataValue.ofRaw(tag, cut(raw, tag), time));
                error = raw != null
                        ? error
                        : "reading " + tag.at() + ": the PLC's " + held.plcType() + " does not fit the type "
                                + tag.type().text();
            } else if (item instanceof ItemReply.Missing missing) {
                values.put(tag.name(), DataValue.bad(missing.status(), time));
                error = "reading " + tag.at() + ": " + missing.reason();
            }
            if (values.keepsWireText()) {
                values.putWireText(
                        tag.name(),
                        item instanceof ItemReply.Held held
                                ? held.value() + " (" + held.plcType() + ")"
                                : "(" + ((ItemReply.Missing) item).reason() + ")");
            }
        }
        return error;
    }

    private static @Nullable Object cut(@Nullable Object raw, Tag tag) {
        return raw instanceof String text && text.codePointCount(0, text.length()) > tag.length()
                ? text.substring(0, text.offsetByCodePoints(0, tag.length()))
                : raw;
    }
}
