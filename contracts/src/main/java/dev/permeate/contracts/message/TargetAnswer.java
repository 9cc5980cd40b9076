package dev.permeate.contracts.message;

import org.jspecify.annotations.Nullable;

/**
 * What a notification target made of one attempt. It holds no secret and no webhook's path.
 *
 * @param target its name in logs and health: a mail address, or a webhook's host and hash
 * @param format a webhook's format, or {@code email}
 * @param status the HTTP status, or the SMTP code of a refusal; null if there was none
 * @param answer the same for a person, or why there was no answer
 */
public record TargetAnswer(
        String target,
        String format,
        boolean delivered,
        @Nullable Integer status,
        String answer) {}
