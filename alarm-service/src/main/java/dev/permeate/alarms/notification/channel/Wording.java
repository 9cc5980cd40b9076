package dev.permeate.alarms.notification.channel;

import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.alarms.notification.message.PlainText;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A notification as a person reads it on a phone.
 *
 * @param title one line of at most 250 characters, which is the most that Pushover takes
 * @param lines never empty
 */
record Wording(String title, List<String> lines) {
    private static final int MAX_TITLE = 250;
    private static final int MAX_LINE = 4096;
    private static final int MAX_LISTED = 10;
    private static final String CUT = "...";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    static Wording of(Notification notification) {
        String headline = PlainText.line(notification.headline(), MAX_LINE);
        String title = fit(headline, UnaryOperator.identity(), MAX_TITLE);
        List<String> lines = Stream.concat(
                        title.equals(headline) ? Stream.of() : Stream.of(headline), details(notification).stream())
                .map(line -> PlainText.line(line, MAX_LINE))
                .filter(line -> !line.isEmpty())
                .toList();
        return new Wording(title, lines);
    }

    /** The lines alone, for a service that has a field for the title. */
    String body(int maxLength) {
        return fit(String.join("\n", lines), UnaryOperator.identity(), maxLength);
    }

    /** Title and lines, with each character put through {@code escape}. */
    String whole(UnaryOperator<String> escape, int maxLength) {
        return fit(title + "\n" + String.join("\n", lines), escape, maxLength);
    }

    private static List<String> details(Notification notification) {
        if (notification instanceof Notification.Summary summary) {
            return list(summary);
        }
        if (notification instanceof Notification.RunEnded run) {
            return List.of("Ended " + time(run.time()));
        }
        if (notification instanceof Notification.Test test) {
            return List.of("Asked for by " + test.user() + ", " + time(test.time()) + ". Nothing is wrong.");
        }
        Notice notice = notification.notices().get(0);
        return notice.allClear()
                ? List.of("Cleared " + time(notice.time()))
                : List.of(notice.advice(), "Since " + time(notice.time()));
    }

    private static List<String> list(Notification.Summary summary) {
        List<String> lines = new ArrayList<>();
        shown(Notice.worstFirst(summary.notices())).stream()
                .limit(MAX_LISTED)
                .forEach(notice -> lines.add(time(notice.time()) + ", " + notice.headline()));
        if (summary.count() > lines.size()) {
            lines.add("The other " + (summary.count() - lines.size()) + " are in the journal.");
        }
        return lines;
    }

    /**
     * Chooses what to list. The last activation of each alarm is always chosen, and other notices fill what room is
     * left.
     */
    private static List<Notice> shown(List<Notice> notices) {
        Map<String, Notice> last = new HashMap<>();
        notices.stream().filter(notice -> !notice.allClear()).forEach(notice -> last.put(notice.condition(), notice));
        int spare = MAX_LISTED - last.size();
        List<Notice> shown = new ArrayList<>();
        for (Notice notice : notices) {
            if (last.remove(notice.condition(), notice) || spare-- > 0) {
                shown.add(notice);
            }
        }
        return shown;
    }

    private static String time(Instant time) {
        return TIME.format(time);
    }

    /**
     * Lengths are in UTF-16 units, the strictest count that any service uses. A cut splits no character and no escape.
     */
    private static String fit(String text, UnaryOperator<String> escape, int maxLength) {
        StringBuilder fitted = new StringBuilder();
        int cutAt = 0;
        for (int character : text.codePoints().toArray()) {
            fitted.append(escape.apply(Character.toString(character)));
            if (fitted.length() > maxLength) {
                return fitted.substring(0, cutAt) + CUT;
            }
            if (fitted.length() <= maxLength - CUT.length()) {
                cutAt = fitted.length();
            }
        }
        return fitted.toString();
    }
}
