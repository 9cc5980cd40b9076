package dev.permeate.contracts.load;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Collects what is wrong with one file, so that all of it is reported together. */
public final class Faults {
    private static final int MAX_FAULTS = 1000;
    private static final int MAX_COMPARISONS = 100_000;

    private final String file;
    private final Set<Fault> found = new LinkedHashSet<>();
    private final UnaryOperator<List<Fault>> explanation;
    private long comparisons;

    public Faults(String file) {
        this(file, UnaryOperator.identity());
    }

    /** @param explanation may add likely causes to the faults that were found */
    Faults(String file, UnaryOperator<List<Fault>> explanation) {
        this.file = file;
        this.explanation = explanation;
    }

    /** @throws InvalidFileException once there are so many that reading on is pointless */
    public void add(int line, String reason) {
        if (found.size() == MAX_FAULTS) {
            List<Fault> all = new ArrayList<>(list());
            all.add(new Fault(file, 0, "stopped after " + MAX_FAULTS + " faults"));
            throw new InvalidFileException(all);
        }
        found.add(new Fault(file, line, reason));
    }

    /** In the order of their lines. */
    public List<Fault> list() {
        return explanation.apply(
                found.stream().sorted(Comparator.comparingInt(Fault::line)).toList());
    }

    public void throwIfAny() {
        if (!found.isEmpty()) {
            throw new InvalidFileException(list());
        }
    }

    /**
     * Whether a suggestion may still be looked for. There is a budget, or a thousand wrong names among thousands of
     * tags would take minutes.
     */
    boolean mayCompare(int names) {
        comparisons += names;
        return comparisons <= MAX_COMPARISONS;
    }

    int count() {
        return found.size();
    }
}
