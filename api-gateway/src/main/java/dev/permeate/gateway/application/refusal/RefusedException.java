package dev.permeate.gateway.application.refusal;

/** Carries a refusal out of the application layer. It is an answer and not a fault, so it has no stack trace. */
public final class RefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Refusal refusal;

    RefusedException(Refusal refusal) {
        super(refusal.message(), null, false, false);
        this.refusal = refusal;
    }

    public static RefusedException badRequest(String message) {
        return new Refusal.Invalid("bad_request", message).exception();
    }

    public Refusal refusal() {
        return refusal;
    }
}
