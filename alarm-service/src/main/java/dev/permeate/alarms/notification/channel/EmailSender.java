package dev.permeate.alarms.notification.channel;

import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.alarms.notification.message.PlainText;
import dev.permeate.contracts.fleet.NotificationTarget;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailMessage;
import io.vertx.ext.mail.MailResult;
import io.vertx.ext.mail.SMTPException;
import io.vertx.ext.mail.mailencoder.EmailAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** Sends notifications as plain-text mail. */
public final class EmailSender {
    private static final int MAX_SUBJECT = 160;
    private static final String FOLD = "\r\n ";

    /** Only the start of the client's error message shows at which step a delivery failed. */
    private static final String REFUSED_AFTER_DATA = "sending data failed";

    private static final String TOO_LARGE = "message exceeds allowed size limit";

    private final Vertx vertx;
    private final MailClient client;
    private final Optional<String> from;
    private final Duration timeout;

    public EmailSender(Vertx vertx, MailClient client, Optional<String> from, Duration timeout) {
        this.vertx = vertx;
        this.client = client;
        this.from = from;
        this.timeout = timeout;
    }

    void send(NotificationTarget.Email target, Notification notification)
            throws DeliveryException, InterruptedException {
        String sender = from.orElseThrow(
                () -> new DeliveryException("set QUARKUS_MAILER_FROM and QUARKUS_MAILER_HOST to send mail"));
        String subject = PlainText.line("[Permeate] " + notification.headline(), MAX_SUBJECT);
        // The client folds the headers that it writes itself with a bare line feed, which strict servers refuse.
        MailMessage mail = new MailMessage()
                .setFrom(sender)
                .setTo(target.address())
                .addHeader("From", fromHeader(sender))
                .addHeader("To", target.address())
                .addHeader("Subject", EncodedWords.of(subject, FOLD))
                .addHeader("Auto-Submitted", "auto-generated")
                .setText(text(notification));
        try {
            sendOnEventLoop(mail).get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw failure(Objects.requireNonNullElse(e.getCause(), e));
        } catch (TimeoutException e) {
            throw new DeliveryException("the mail server did not answer in time");
        }
    }

    /** From any other thread, the client may begin to listen only after the server's greeting, and then waits for ever. */
    private CompletableFuture<MailResult> sendOnEventLoop(MailMessage mail) {
        CompletableFuture<MailResult> sent = new CompletableFuture<>();
        vertx.runOnContext(ignored -> client.sendMail(mail).onComplete(sent::complete, sent::completeExceptionally));
        return sent;
    }

    /**
     * Only a refusal of the mail's content is final. An earlier one is about the login or an address, and can be
     * mended.
     */
    private static DeliveryException failure(Throwable cause) {
        String reason = String.valueOf(cause.getMessage());
        SMTPException reply = cause instanceof SMTPException smtp ? smtp : null;
        boolean forGood = reason.equals(TOO_LARGE)
                || (reply != null && reply.isPermanent() && reason.startsWith(REFUSED_AFTER_DATA));
        return new DeliveryException(
                reason,
                forGood ? DeliveryException.Kind.REFUSED_FOR_GOOD : DeliveryException.Kind.FAILED,
                reply == null ? null : reply.getReplyCode(),
                Duration.ZERO);
    }

    private static String fromHeader(String sender) throws DeliveryException {
        try {
            EmailAddress address = new EmailAddress(sender);
            String name = address.getName().replaceAll("^\"|\"$", "");
            String encoded = EncodedWords.of(name, FOLD);
            return encoded.equals(name) ? sender : encoded + FOLD + "<" + address.getEmail() + ">";
        } catch (IllegalArgumentException e) {
            throw new DeliveryException("QUARKUS_MAILER_FROM is not a mail address");
        }
    }

    private static String text(Notification notification) {
        if (notification instanceof Notification.Summary summary) {
            int unlisted = summary.count() - summary.notices().size();
            return summary.headline() + "\n\n"
                    + summary.notices().stream()
                            .map(notice -> notice.headline() + "\n  " + notice.time() + "  " + notice.eventId() + "\n")
                            .collect(Collectors.joining())
                    + (unlisted > 0 ? "\nThe other " + unlisted + " are in the journal.\n" : "");
        }
        if (notification.notices().isEmpty()) {
            Wording wording = Wording.of(notification);
            return wording.title() + "\n" + String.join("\n", wording.lines()) + "\n\nEvent:    " + notification.id()
                    + "\n";
        }
        Notice notice = notification.notices().get(0);
        return String.join(
                "\n",
                notice.message(),
                notice.allClear() ? "This alarm has cleared." : notice.advice(),
                "",
                "Unit:     " + notice.unitName() + " (" + notice.unit() + ")",
                "Alarm:    " + notice.alarm() + ", " + notice.change().text(),
                "Severity: " + notice.severity(),
                "Time:     " + notice.time(),
                "Event:    " + notice.eventId(),
                "");
    }
}
