package dev.permeate.gateway.rest.v1;

import dev.permeate.gateway.rest.http.HttpError;

/** A refusal whose v1 envelope has one more key. */
final class DetailedError extends HttpError {
    private static final long serialVersionUID = 1L;

    private final String key;
    private final transient Object details;

    DetailedError(HttpError refusal, String key, Object details) {
        super(refusal.status(), refusal.code(), refusal.getMessage());
        this.key = key;
        this.details = details;
    }

    DetailedError(HttpError refusal, Object details) {
        this(refusal, "details", details);
    }

    String key() {
        return key;
    }

    Object details() {
        return details;
    }
}
