package dev.permeate.alarms.notification.channel;

import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.message.TargetAnswer;

/** Makes one attempt to send a notification. */
@FunctionalInterface
public interface NotificationSender {
    /** @return what the target answered when it took it */
    TargetAnswer send(Destination destination, Notification notification)
            throws DeliveryException, InterruptedException;

    static NotificationSender of(WebhookSender webhooks, EmailSender mail) {
        return (destination, notification) -> {
            NotificationTarget target = destination.target();
            if (target instanceof NotificationTarget.Webhook webhook) {
                int status = webhooks.send(webhook, notification);
                return new TargetAnswer(
                        destination.label(), destination.format(), true, status, "it answered " + status);
            }
            mail.send((NotificationTarget.Email) target, notification);
            return new TargetAnswer(destination.label(), destination.format(), true, null, "the mail server took it");
        };
    }

    static TargetAnswer refusal(Destination destination, DeliveryException failure) {
        return new TargetAnswer(
                destination.label(),
                destination.format(),
                false,
                failure.status(),
                String.valueOf(failure.getMessage()));
    }
}
