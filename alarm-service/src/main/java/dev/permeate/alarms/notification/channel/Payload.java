package dev.permeate.alarms.notification.channel;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.fleet.WebhookStyle;
import dev.permeate.contracts.message.Json;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * A notification as one service wants it posted: within its limits, and with no text that it would take for markup or a
 * mention.
 */
record Payload(Map<String, String> headers, String body) {
    /** A zero-width space, which keeps what follows it from being read together with what came before. */
    private static final String BREAK = "\u200B";

    private static final int SLACK_LENGTH = 4000;
    private static final int DISCORD_LENGTH = 2000;
    private static final int TELEGRAM_LENGTH = 4096;
    private static final int PUSHOVER_LENGTH = 1024;

    /** Chat takes 32,000 bytes, and Teams 28 KB. A character can take six in JSON. */
    private static final int CARD_LENGTH = 3500;

    /** Beyond 4,096 bytes, ntfy makes a file of the message. A character can take three. */
    private static final int NTFY_LENGTH = 1365;

    private static final int DISCORD_SUPPRESS_EMBEDS = 4;
    private static final int HIGH_SEVERITY = 700;

    static Payload of(WebhookStyle style, Notification notification) {
        Wording wording = Wording.of(notification);
        return switch (style.format()) {
            case JSON -> json(JsonBodies.of(notification));
            case SLACK -> slack(wording);
            case TEAMS -> teams(wording, notification.severity());
            case DISCORD -> discord(wording);
            case GOOGLE_CHAT -> googleChat(wording);
            case NTFY -> ntfy(wording, notification.severity());
            case TELEGRAM -> telegram(wording, style);
            case PUSHOVER -> pushover(wording, notification.severity(), style);
        };
    }

    /** Unless it is asked to wait, Discord answers with success even for a message that it does not save. */
    static URI address(WebhookStyle style, URI url) {
        String query = url.getRawQuery();
        if (style.format() != WebhookStyle.Format.DISCORD || (query != null && query.matches("(.*&)?wait=.*"))) {
            return url;
        }
        return url.resolve(url.getRawPath() + "?" + (query == null ? "" : query + "&") + "wait=true");
    }

    /** Mentions and links are written in angle brackets, and {@code mrkdwn} turns the rest off. */
    private static Payload slack(Wording wording) {
        UnaryOperator<String> escape = replacing(Map.of("&", "&amp;", "<", "&lt;", ">", "&gt;"));
        return json(object().put("text", wording.whole(escape, SLACK_LENGTH))
                .put("mrkdwn", false)
                .put("unfurl_links", false));
    }

    /** A TextBlock is read as Markdown, and a TextRun is not. Both fill in dates between double braces. */
    private static Payload teams(Wording wording, int severity) {
        ObjectNode message = object().put("type", "message");
        ArrayNode blocks = message.putArray("attachments")
                .addObject()
                .put("contentType", "application/vnd.microsoft.card.adaptive")
                .putNull("contentUrl")
                .putObject("content")
                .put("$schema", "http://adaptivecards.io/schemas/adaptive-card.json")
                .put("type", "AdaptiveCard")
                .put("version", "1.2")
                .putArray("body");
        UnaryOperator<String> escape = replacing(Map.of("{", "{" + BREAK, "<", "<" + BREAK));
        List<String> lines = wording.whole(escape, CARD_LENGTH).lines().toList();
        textRun(blocks, lines.get(0))
                .put("weight", "Bolder")
                .put("color", severity >= HIGH_SEVERITY ? "Attention" : "Default");
        lines.stream().skip(1).forEach(line -> textRun(blocks, line));
        return json(message);
    }

    private static ObjectNode textRun(ArrayNode blocks, String text) {
        return blocks.addObject()
                .put("type", "RichTextBlock")
                .putArray("inlines")
                .addObject()
                .put("type", "TextRun")
                .put("text", text);
    }

    private static Payload discord(Wording wording) {
        UnaryOperator<String> escape = character -> character.equals("@")
                ? "@" + BREAK
                : "\\*_~`|<>[]#-".contains(character) ? "\\" + character : character;
        ObjectNode message =
                object().put("content", wording.whole(escape, DISCORD_LENGTH)).put("flags", DISCORD_SUPPRESS_EMBEDS);
        message.putObject("allowed_mentions").putArray("parse");
        return json(message);
    }

    /** Chat has no escapes. So the text goes in a code block, with look-alikes for what would end it or be a mention. */
    private static Payload googleChat(Wording wording) {
        UnaryOperator<String> escape = replacing(Map.of("`", "'", "<", "\uFF1C"));
        return json(object().put("text", "```\n" + wording.whole(escape, CARD_LENGTH) + "\n```"));
    }

    private static Payload ntfy(Wording wording, int severity) {
        String priority = severity >= Notice.URGENT ? "5" : severity >= HIGH_SEVERITY ? "4" : "3";
        return new Payload(
                Map.of(
                        "Content-Type",
                        "text/plain; charset=utf-8",
                        "Title",
                        EncodedWords.of(wording.title(), " "),
                        "Priority",
                        priority),
                wording.body(NTFY_LENGTH));
    }

    /** Without a {@code parse_mode} there is no markup, but Telegram still finds user names. */
    private static Payload telegram(Wording wording, WebhookStyle style) {
        ObjectNode message = object().put("chat_id", style.recipient())
                .put("text", wording.whole(replacing(Map.of("@", "@" + BREAK)), TELEGRAM_LENGTH));
        message.putObject("link_preview_options").put("is_disabled", true);
        return json(message);
    }

    /** Priority 1 sounds during the user's quiet hours too. */
    private static Payload pushover(Wording wording, int severity, WebhookStyle style) {
        return new Payload(
                Map.of("Content-Type", "application/x-www-form-urlencoded"),
                String.join(
                        "&",
                        field("token", Objects.requireNonNull(style.token())),
                        field("user", Objects.requireNonNull(style.recipient())),
                        field("title", wording.title()),
                        field("message", wording.body(PUSHOVER_LENGTH)),
                        field("priority", severity >= Notice.URGENT ? "1" : "0")));
    }

    private static String field(String name, String value) {
        return name + "=" + URLEncoder.encode(value, StandardCharsets.UTF_8);
    }

    private static UnaryOperator<String> replacing(Map<String, String> escapes) {
        return character -> escapes.getOrDefault(character, character);
    }

    private static ObjectNode object() {
        return Json.MAPPER.createObjectNode();
    }

    private static Payload json(ObjectNode body) {
        return new Payload(
                Map.of("Content-Type", "application/json"), new String(Json.write(body), StandardCharsets.UTF_8));
    }
}
