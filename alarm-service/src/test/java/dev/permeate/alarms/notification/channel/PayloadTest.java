package dev.permeate.alarms.notification.channel;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.fleet.WebhookStyle;
import dev.permeate.contracts.fleet.WebhookStyle.Format;
import dev.permeate.contracts.message.EventDetails.AlarmChange.Change;
import dev.permeate.contracts.message.Json;
import jakarta.mail.internet.MimeUtility;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each service's body, against the shape and the limits that its documentation gives. */
class PayloadTest {
    private static final Notification ALARM = alarm("Level is 91");
    private static final String TITLE = "MY Aurora: Level is 91 (high, severity 700)";
    private static final String LINES = "Close it.\nSince 2030-01-01 00:00:00 UTC";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SLACK       | {"text": "%s", "mrkdwn": false, "unfurl_links": false}
            GOOGLE_CHAT | {"text": "```\\n%s\\n```"}
            TELEGRAM    | {"chat_id": "-100", "text": "%s", "link_preview_options": {"is_disabled": true}}
            """)
    void aChatServiceGetsItsOwnFields(Format format, String body) throws IOException {
        String text = (TITLE + "\n" + LINES).replace("\n", "\\n");

        assertThat(json(format, ALARM)).isEqualTo(Json.MAPPER.readTree(body.formatted(text)));
        assertThat(payload(format, ALARM).headers()).isEqualTo(Map.of("Content-Type", "application/json"));
    }

    @Test
    void teamsGetsAnAdaptiveCardAsAnAttachment() throws IOException {
        JsonNode message = json(Format.TEAMS, ALARM);
        JsonNode card = message.at("/attachments/0/content");

        assertThat(message.get("type").asText()).isEqualTo("message");
        assertThat(message.at("/attachments/0/contentType").asText())
                .isEqualTo("application/vnd.microsoft.card.adaptive");
        assertThat(card.findValuesAsText("type").get(0)).isEqualTo("AdaptiveCard");
        assertThat(card.get("body"))
                .allSatisfy(block -> assertThat(List.of(
                                block.get("type").asText(),
                                block.at("/inlines/0/type").asText()))
                        .as("the elements that are not read as Markdown")
                        .containsExactly("RichTextBlock", "TextRun"));
        assertThat(String.join("\n", card.findValuesAsText("text"))).isEqualTo(TITLE + "\n" + LINES);
    }

    @ParameterizedTest
    @CsvSource({"699, 3, 0", "700, 4, 0", "899, 4, 0", "900, 5, 1"})
    void aPhoneIsToldTheTitleAndHowUrgentItIs(int severity, String ntfy, String pushover) {
        Notification alarm = new Notification.Single(Notices.notice(1, severity, "A & B = 100%"));

        assertThat(payload(Format.NTFY, alarm))
                .isEqualTo(new Payload(
                        Map.of(
                                "Content-Type",
                                "text/plain; charset=utf-8",
                                "Title",
                                alarm.headline(),
                                "Priority",
                                ntfy),
                        LINES));
        assertThat(form(alarm))
                .isEqualTo(Map.of(
                        "token",
                        "app",
                        "user",
                        "-100",
                        "title",
                        alarm.headline(),
                        "message",
                        LINES,
                        "priority",
                        pushover));
    }

    @Test
    void noTextBecomesAMentionOrMarkup() throws IOException {
        Notification alarm =
                alarm("<!channel> <users/all> <at>Kim</at> @everyone [a](b) *c* ``` {{DATE(1)}} &lt;\n# d");

        assertThat(json(Format.SLACK, alarm).get("text").asText())
                .contains("&lt;!channel&gt;", "&amp;lt;")
                .doesNotContain("<", ">");
        assertThat(String.join("", json(Format.TEAMS, alarm).findValuesAsText("text")))
                .doesNotContain("<at>", "{{");
        assertThat(json(Format.GOOGLE_CHAT, alarm).get("text").asText()).matches("```\n[^`<]*\n```");
        assertThat(json(Format.TELEGRAM, alarm).get("text").asText()).doesNotContainPattern("@\\w");
        JsonNode discord = json(Format.DISCORD, alarm);
        assertThat(discord.get("allowed_mentions")).hasToString("{\"parse\":[]}");
        assertThat(discord.get("content").asText())
                .startsWith("MY Aurora: \\<!channel\\>")
                .doesNotContain("@everyone")
                .doesNotContainPattern("(?<!\\\\)[*`\\[<#]");
    }

    /** The characters are those that grow most: in UTF-8, in UTF-16, in JSON, and by each service's escapes. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "水", "\uD83D\uDEA8", "\"", "&", "<", "@", "*"})
    void theLongestTextStaysWithinEachServicesLimit(String character) throws IOException {
        List<Notice> notices = IntStream.range(0, 1000)
                .mapToObj(number -> Notices.notice(number, 900, character.repeat(4096)))
                .toList();
        for (Notification huge :
                List.of(new Notification.Single(notices.get(0)), new Notification.Away(notices, 5000))) {
            assertThat(json(Format.SLACK, huge).get("text").asText())
                    .hasSizeBetween(3990, 4000)
                    .endsWith("...");
            assertThat(json(Format.DISCORD, huge).get("content").asText()).hasSizeBetween(1990, 2000);
            assertThat(json(Format.TELEGRAM, huge).get("text").asText()).hasSizeBetween(4090, 4096);
            assertThat(bytes(Format.TEAMS, huge)).isLessThan(28_000);
            assertThat(bytes(Format.GOOGLE_CHAT, huge)).isLessThan(32_000);
            assertThat(bytes(Format.NTFY, huge)).isLessThan(4096);
            assertThat(MimeUtility.decodeText(
                            payload(Format.NTFY, huge).headers().get("Title")))
                    .isEqualTo(form(huge).get("title"))
                    .hasSizeLessThanOrEqualTo(250);
            assertThat(form(huge).get("message")).hasSizeLessThanOrEqualTo(1024).doesNotContain("?");
        }
    }

    @Test
    void aListShowsTheWorstTenAndCountsTheRest() {
        List<Notice> notices = IntStream.range(0, 12)
                .mapToObj(number -> Notices.notice(number, 500 + number))
                .toList();

        assertThat(Wording.of(new Notification.Digest(notices, 12)).lines())
                .hasSize(11)
                .startsWith("2030-01-01 00:00:00 UTC, MY Aurora: Level is 91 (high, severity 511)")
                .endsWith("The other 2 are in the journal.");
    }

    @Test
    void neitherAllClearsNorOneAlarmThatKeepsComingPushAnotherOffAList() {
        List<Notice> notices = new ArrayList<>();
        for (int number = 0; number < 10; number++) {
            notices.add(Notices.notice("pressure", Change.ACTIVATED, 800));
            notices.add(Notices.notice("pressure_" + number, Change.CLEARED, 800));
        }
        notices.add(Notices.notice("salty", Change.ACTIVATED, 700));

        assertThat(Wording.of(new Notification.Digest(notices, 21)).lines())
                .hasSize(11)
                .endsWith(
                        "2030-01-01 00:00:00 UTC, MY Aurora: Level is 91 (salty, severity 700)",
                        "The other 11 are in the journal.");
    }

    private static Notification alarm(String message) {
        return new Notification.Single(Notices.notice(1, 700, message));
    }

    private static Payload payload(Format format, Notification notification) {
        return Payload.of(new WebhookStyle(format, Map.of(), "-100", "app"), notification);
    }

    private static JsonNode json(Format format, Notification notification) throws IOException {
        return Json.MAPPER.readTree(payload(format, notification).body());
    }

    private static int bytes(Format format, Notification notification) {
        return payload(format, notification).body().getBytes(StandardCharsets.UTF_8).length;
    }

    private static Map<String, String> form(Notification notification) {
        return Arrays.stream(payload(Format.PUSHOVER, notification).body().split("&"))
                .map(field -> field.split("=", 2))
                .collect(Collectors.toMap(
                        field -> field[0], field -> URLDecoder.decode(field[1], StandardCharsets.UTF_8)));
    }
}
