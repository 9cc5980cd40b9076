package dev.permeate.contracts.message;

/** What began or ended a run, or made Permeate send a command by itself. Each is a word, and perhaps a colon and a name. */
public final class Causes {
    /** Someone sent a stop. */
    public static final String COMMAND = "command";

    public static final String PANEL = "panel";

    /** Nobody stopped the run, as with a flush that the PLC ran by itself. */
    public static final String COMPLETED = "completed";

    /** The run ended out of sight. */
    public static final String UNKNOWN = "unknown";

    public static final String MAX_RUN = "max_run";

    /** A scheduled run lasted 8 hours, on a unit with no {@code max_run}. */
    public static final String SCHEDULE_LIMIT = "schedule_limit";

    /** The second half of the command {@code flush}. */
    public static final String FLUSH = "flush";

    /** An outage left it unclear whether this is still the run that has the target. */
    public static final String OUTAGE = "outage";

    private Causes() {}

    /** @param part {@code litres}, {@code gallons}, {@code duration} or {@code tank_level} */
    public static String target(String part) {
        return "target:" + part;
    }

    /** The target depends on that tag, which is stale or cannot be read. */
    public static String unreadable(String tag) {
        return "unreadable:" + tag;
    }

    /** Whether a run stops for that cause only because it has a target. */
    public static boolean ofTarget(String cause) {
        return cause.startsWith(target("")) || cause.startsWith(unreadable(""));
    }

    /** That alarm is in the unit's {@code stop_on}. */
    public static String alarm(String id) {
        return "alarm:" + id;
    }

    public static String schedule(String id) {
        return "schedule:" + id;
    }

    /** The unit was taken out of service while a start was past its pulse. */
    public static String service(ServiceStatus.State state) {
        return "service:" + state.text();
    }
}
