package dev.permeate.gateway.application.access;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.jboss.logging.Logger;

/** Logs warnings that any caller can cause. Each kind has its own allowance, so that a flood of one hides no other. */
public final class LimitedLog {
    private static final int BURST = 10;
    private static final Duration INTERVAL = Duration.ofMinutes(1);
    private static final int MAX_CHARS = 600;

    private final Logger log;
    private final Allowance allowance;

    public LimitedLog(Class<?> source, LongSupplier nanos) {
        log = Logger.getLogger(source);
        allowance = new Allowance(BURST, INTERVAL, nanos);
    }

    /** @param text may quote a caller, so it is cut short and kept to one line */
    public void log(Object kind, String text) {
        if (allowance.take(kind)) {
            log.warn(JournalText.brief(text, MAX_CHARS));
        }
    }
}
