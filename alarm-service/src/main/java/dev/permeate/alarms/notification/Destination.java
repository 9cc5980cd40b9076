package dev.permeate.alarms.notification;

import dev.permeate.contracts.access.Digests;
import dev.permeate.contracts.fleet.NotificationTarget;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One URL or mail address, with every entry of the fleet file that names it. Its identity leaves out filters and
 * secret, so editing those loses nothing that is waiting.
 *
 * @param id a hash, since a hook's path is often its password
 */
record Destination(String id, List<NotificationTarget> entries) {
    private static final int ID_BYTES = 8;

    static List<Destination> of(List<NotificationTarget> targets) {
        return targets.stream()
                .collect(Collectors.groupingBy(Destination::idOf, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> new Destination(group.getKey(), group.getValue()))
                .toList();
    }

    boolean wants(Notice notice) {
        return entries.stream().anyMatch(notice::isFor);
    }

    NotificationTarget target() {
        return entries.get(0);
    }

    String channel() {
        return target() instanceof NotificationTarget.Webhook ? "webhook" : "email";
    }

    /** Safe for logs and health. */
    String label() {
        return target() instanceof NotificationTarget.Email email
                ? "mail to " + email.address()
                : target() + " (" + id + ")";
    }

    private static String idOf(NotificationTarget target) {
        String address = target instanceof NotificationTarget.Webhook webhook
                ? webhook.url().toString()
                : ((NotificationTarget.Email) target).address();
        return HexFormat.of().formatHex(Digests.sha256(address.getBytes(StandardCharsets.UTF_8)), 0, ID_BYTES);
    }
}
