package dev.permeate.alarms.notification.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.permeate.alarms.notification.message.Notices;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.alarms.notification.message.PlainText;
import dev.permeate.contracts.fleet.NotificationTarget;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClient;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailConfig;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.helper.SimpleMessageListener;
import org.subethamail.smtp.server.SMTPServer;

class EmailSenderTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final NotificationTarget.Email CREW =
            new NotificationTarget.Email("crew@aurora.example", 1, Set.of());
    private static final Notification ALARM = new Notification.Single(Notices.notice(1, 700));
    private static final Optional<String> FROM = Optional.of("permeate@fleet.example");
    private static final Duration PATIENT = Duration.ofSeconds(60);
    private static final Vertx VERTX = Vertx.vertx();

    private final List<byte[]> mails = new CopyOnWriteArrayList<>();
    private final List<String> recipients = new CopyOnWriteArrayList<>();
    private volatile int refusal;
    private SMTPServer server;

    @BeforeEach
    void listen() {
        server = SMTPServer.port(0)
                .bindAddress(LOOPBACK)
                .hostName("mail.example")
                .messageHandler((context, from, to, data) -> {
                    if (refusal != 0) {
                        throw new RejectException(refusal, "Mailbox full");
                    }
                    recipients.add(to);
                    mails.add(data);
                })
                .build();
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop();
    }

    @AfterAll
    static void close() {
        VERTX.close();
    }

    @Test
    void anAlarmIsMailedWithItsAdviceAndEventId() throws Exception {
        sender(server.getPortAllocated(), PATIENT).send(CREW, ALARM);

        assertThat(recipients).containsExactly("crew@aurora.example");
        assertThat(received().getSubject()).isEqualTo("[Permeate] MY Aurora: Level is 91 (high, severity 700)");
        assertThat((String) received().getContent()).contains("Close it.", "Event:    e1");
    }

    @Test
    void lineBreaksInAMessageStayOutOfTheHeaders() throws Exception {
        String message = "120 °F\r\nBcc: other@elsewhere.example\r\n.\r\n" + "long ".repeat(100);
        sender(server.getPortAllocated(), PATIENT).send(CREW, new Notification.Single(Notices.notice(1, 700, message)));

        assertThat(recipients).containsExactly("crew@aurora.example");
        assertThat(received().getHeader("Bcc")).isNull();
        assertThat(received().getSubject()).contains("120 °F Bcc: other").hasSize(160);
        assertThat((String) received().getContent()).contains("120 °F", "Event:    e1");
    }

    @Test
    void aDigestListsItsEventsAndCountsTheRest() throws Exception {
        Notification digest = new Notification.Digest(List.of(Notices.notice(1, 500), Notices.notice(2, 500)), 7);
        sender(server.getPortAllocated(), PATIENT).send(CREW, digest);

        assertThat(received().getSubject()).isEqualTo("[Permeate] Alarm flood: 7 more alarms");
        assertThat((String) received().getContent()).contains("e1", "e2", "The other 5");
    }

    @Test
    void aServerThatRefusesAndThenRelents() throws Exception {
        EmailSender sender = sender(server.getPortAllocated(), PATIENT);
        refusal = 452;
        assertThat(assertFails(sender, "Mailbox full").kind()).isEqualTo(DeliveryException.Kind.FAILED);

        refusal = 0;
        sender.send(CREW, ALARM);

        assertThat(mails).hasSize(1);
    }

    @Test
    void theGreetingIsHeardThoughTheThreadThatConnectsIsHeldUp() throws Exception {
        EmailSender sender =
                new EmailSender(VERTX, client(heldUpAfterConnecting(), server.getPortAllocated()), FROM, PATIENT);

        // For its first mail the client looks up its own name, and so changes threads by itself.
        sender.send(CREW, ALARM);
        sender.send(CREW, ALARM);

        assertThat(mails).hasSize(2);
    }

    @Test
    void aPermanentRefusalOfTheMailItselfIsForGood() {
        refusal = 554;

        assertThat(assertFails(sender(server.getPortAllocated(), PATIENT), "554"))
                .extracting(DeliveryException::kind, DeliveryException::status)
                .containsExactly(DeliveryException.Kind.REFUSED_FOR_GOOD, 554);
    }

    @Test
    void aRefusedAddressIsTriedAgainSinceSomeoneCanPutItRight() {
        SMTPServer closed = SMTPServer.port(0)
                .bindAddress(LOOPBACK)
                .hostName("mail.example")
                .simpleMessageListener(new SimpleMessageListener() {
                    @Override
                    public boolean accept(String from, String recipient) {
                        return false;
                    }

                    @Override
                    public void deliver(String from, String recipient, InputStream data) {
                        recipients.add(recipient);
                    }
                })
                .build();
        closed.start();
        try {
            assertThat(assertFails(sender(closed.getPortAllocated(), PATIENT), "553")
                            .kind())
                    .isEqualTo(DeliveryException.Kind.FAILED);
        } finally {
            closed.stop();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Feed water is at 120 °F ", "Åsa \uD83D\uDEA8", "plain", "a\rb\nc\r\n.\r\n", "=?UTF-8?Q?x?= "})
    void anyTextGoesInShortLinesOfAsciiThatEndInCrLf(String text) throws Exception {
        Notification alarm = new Notification.Single(Notices.notice(1, 700, text.repeat(300)));
        new EmailSender(
                        VERTX,
                        client(VERTX, server.getPortAllocated()),
                        Optional.of("Åsa's watch <watch@fleet.example>"),
                        PATIENT)
                .send(CREW, alarm);

        assertThat(new String(mails.get(0), StandardCharsets.ISO_8859_1).split("\r\n", -1))
                .allSatisfy(line -> assertThat(line).matches("[\\t\\x20-\\x7e]{0,998}"));
        assertThat(received().getSubject()).isEqualTo(PlainText.line("[Permeate] " + alarm.headline(), 160));
        assertThat(((InternetAddress) received().getFrom()[0]).getPersonal()).isEqualTo("Åsa's watch");
        for (String header : List.of("From", "To", "Subject", "Date", "Message-ID")) {
            assertThat(received().getHeader(header)).as(header).hasSize(1);
        }
    }

    @Test
    void aServerThatIsDown() throws IOException {
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(LOOPBACK, 0));

            assertFails(sender(reserved.getLocalPort(), PATIENT), "refused");
        }
    }

    @Test
    void aServerThatNeverAnswers() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 1, LOOPBACK)) {
            assertFails(sender(mute.getLocalPort(), Duration.ofMillis(200)), "did not answer in time");
        }
    }

    @Test
    void withoutASenderTheFailureNamesTheSetting() {
        assertFails(
                new EmailSender(VERTX, client(VERTX, server.getPortAllocated()), Optional.empty(), PATIENT),
                "QUARKUS_MAILER_FROM");
    }

    private static DeliveryException assertFails(EmailSender sender, String reason) {
        DeliveryException failure = catchThrowableOfType(DeliveryException.class, () -> sender.send(CREW, ALARM));
        assertThat(failure).hasMessageContaining(reason);
        return failure;
    }

    private MimeMessage received() throws Exception {
        return new MimeMessage(Session.getInstance(new Properties()), new ByteArrayInputStream(mails.get(0)));
    }

    private static EmailSender sender(int port, Duration timeout) {
        return new EmailSender(VERTX, client(VERTX, port), FROM, timeout);
    }

    /** A busy host may take the CPU from a thread just as it has begun to connect. Here that happens every time. */
    private static Vertx heldUpAfterConnecting() {
        return proxy(Vertx.class, (vertx, method, arguments) -> {
            Object made = method.invoke(VERTX, arguments);
            if (!(made instanceof NetClient client)) {
                return made;
            }
            return proxy(NetClient.class, (proxy, call, values) -> {
                Object connecting = call.invoke(client, values);
                Thread.sleep(200);
                return connecting;
            });
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static MailClient client(Vertx vertx, int port) {
        return MailClient.create(
                vertx,
                new MailConfig("127.0.0.1", port)
                        .setOwnHostname("fleet.example")
                        .setKeepAlive(false));
    }
}
