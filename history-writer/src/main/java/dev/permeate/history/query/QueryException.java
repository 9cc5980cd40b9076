package dev.permeate.history.query;

import dev.permeate.contracts.history.HistoryFailure;

/** Carries a {@link HistoryFailure} to the port. It is an answer and no fault, so it has no stack trace. */
final class QueryException extends RuntimeException {
    private static final long serialVersionUID = 1;

    final transient HistoryFailure failure;

    QueryException(HistoryFailure failure) {
        super(failure.detail(), null, false, false);
        this.failure = failure;
    }

    QueryException(HistoryFailure.Reason reason, String detail) {
        this(new HistoryFailure(reason, detail));
    }
}
