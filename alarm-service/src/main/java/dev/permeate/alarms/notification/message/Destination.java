package dev.permeate.alarms.notification.message;

import dev.permeate.alarms.evaluation.RemovedUnit;
import dev.permeate.alarms.evaluation.StateLoss;
import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.fleet.NotificationTarget.Schedule;
import dev.permeate.contracts.fleet.WebhookStyle;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One URL or mail address, with every entry of the fleet file that writes to it in the same style. Its identity leaves
 * out filters, schedule, secret and the style itself, so editing those loses nothing that is waiting.
 *
 * @param id a hash, since a hook's path is often its password. It names the consumer group, and so must never change
 * @param former entries that an edit has just taken out, with a unit that they named: they still hear of its removal
 */
public record Destination(String id, List<NotificationTarget> entries, List<NotificationTarget> former) {
    private static final int ID_BYTES = 8;

    public static List<Destination> of(List<NotificationTarget> targets, List<NotificationTarget> former) {
        Map<String, List<WebhookStyle>> styles = new HashMap<>();
        Map<String, List<NotificationTarget>> present = byId(targets, styles);
        Map<String, List<NotificationTarget>> past = byId(former, styles);
        return Stream.concat(present.keySet().stream(), past.keySet().stream())
                .distinct()
                .map(id -> new Destination(id, present.getOrDefault(id, List.of()), past.getOrDefault(id, List.of())))
                .toList();
    }

    /** The entries that name a unit which the edit removes. The edit has had to change or remove them too. */
    public static List<NotificationTarget> orphanedBy(Fleet before, Fleet after) {
        return before.notifications().stream()
                .filter(target -> !after.units().keySet().containsAll(target.units()))
                .toList();
    }

    /** The schedules of the entries that want this notice; empty if none does. */
    public List<Schedule> schedulesFor(Notice notice) {
        if (notice.alarm().equals(RemovedUnit.ALARM) || notice.alarm().equals(StateLoss.ALARM)) {
            // These alarms end as soon as they are raised and cannot be acknowledged, so delays and reminders do not
            // apply.
            boolean wanted = Stream.concat(entries.stream(), former.stream()).anyMatch(notice::isFor);
            return wanted ? List.of(Schedule.ONCE) : List.of();
        }
        return entries.stream()
                .filter(notice::isFor)
                .map(NotificationTarget::schedule)
                .toList();
    }

    public boolean wantsRunsOf(String unit) {
        return entries.stream()
                .anyMatch(entry -> entry.schedule().runs()
                        && (entry.units().isEmpty() || entry.units().contains(unit)));
    }

    /** The entry that everything is sent by, and so whose secret signs it. */
    public NotificationTarget target() {
        return (entries.isEmpty() ? former : entries).get(0);
    }

    public String channel() {
        return target() instanceof NotificationTarget.Webhook ? "webhook" : "email";
    }

    public String format() {
        return target() instanceof NotificationTarget.Webhook webhook
                ? webhook.style().format().text()
                : "email";
    }

    /** Safe for logs and health. */
    public String label() {
        return target() instanceof NotificationTarget.Email email
                ? "mail to " + email.address()
                : target() + " (" + id + ")";
    }

    public static String hash(String text) {
        return HexFormat.of().formatHex(Digests.sha256(text.getBytes(StandardCharsets.UTF_8)), 0, ID_BYTES);
    }

    private static Map<String, List<NotificationTarget>> byId(
            List<NotificationTarget> targets, Map<String, List<WebhookStyle>> styles) {
        Map<String, List<NotificationTarget>> byId = new LinkedHashMap<>();
        for (NotificationTarget target : targets) {
            byId.computeIfAbsent(hash(identity(target, styles)), id -> new ArrayList<>())
                    .add(target);
        }
        return byId;
    }

    /**
     * @param styles those met so far at each address. The first is identified by the address alone, and later ones by
     *     the address and their number
     */
    private static String identity(NotificationTarget target, Map<String, List<WebhookStyle>> styles) {
        if (!(target instanceof NotificationTarget.Webhook webhook)) {
            return ((NotificationTarget.Email) target).address();
        }
        WebhookStyle style = webhook.style();
        String address = webhook.url() + (style.recipient() == null ? "" : " to " + style.recipient());
        List<WebhookStyle> known = styles.computeIfAbsent(address, any -> new ArrayList<>());
        if (!known.contains(style)) {
            known.add(style);
        }
        int number = known.indexOf(style);
        return number == 0 ? address : address + " " + number;
    }
}
