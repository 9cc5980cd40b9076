package dev.permeate.alarms.notification.channel;

import io.smallrye.config.ConfigMapping;
import java.util.Optional;

/** The one setting of Quarkus's mailer that the service reads itself, because it writes its own headers. */
@ConfigMapping(prefix = "quarkus.mailer")
public interface MailSettings {
    /** {@code QUARKUS_MAILER_FROM}: the sender's address. Without it, mail waits and health says why. */
    Optional<String> from();
}
