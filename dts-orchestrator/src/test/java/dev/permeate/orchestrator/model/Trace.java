package dev.permeate.orchestrator.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Moves with the milliseconds before each, written as in {@code 0 START, 2300 KILL_ORCHESTRATOR}. */
public record Trace(List<Entry> entries) {
    private static final int[] LONGEST_PAUSES = {0, 100, 100, 300, 300, 1200, 1200, 2500, 2500, 7000, 20_000, 70_000};
    private static final List<Move> ALL_MOVES = Arrays.stream(Move.values())
            .flatMap(move -> Collections.nCopies(move.weight, move).stream())
            .toList();
    private static final List<Move> BAG = ALL_MOVES.stream()
            .filter(move -> !Move.OF_AUTOMATION.contains(move))
            .toList();
    private static final List<Move> HARMLESS_BAG =
            BAG.stream().filter(Move.HARMLESS::contains).toList();
    private static final List<String> OPENINGS = List.of(
            "0 START",
            "0 START",
            "0 PANEL_START",
            "0 PANEL_START, 0 PANEL_SKIP",
            "0 PANEL_START, 0 PANEL_SKIP, 0 PANEL_SKIP");

    private static final List<String> UNATTENDED_OPENINGS = List.of(
            "0 SCHEDULE",
            "0 FLUSH",
            "0 START_FOR_A_TIME",
            "0 START_FOR_A_VOLUME, 21000 PANEL_SKIP, 0 PANEL_SKIP",
            "0 PANEL_START, 2000 PANEL_SKIP, 0 PANEL_SKIP, 3000 SET_TIME");

    public record Entry(long pause, Move move) {}

    public static Trace random(long seed) {
        return random(seed, OPENINGS, BAG, HARMLESS_BAG);
    }

    /** It has targets, flushes, schedules, lock-outs and protective alarms too. */
    public static Trace unattended(long seed) {
        return random(seed, UNATTENDED_OPENINGS, ALL_MOVES, ALL_MOVES);
    }

    private static Trace random(long seed, List<String> openings, List<Move> usual, List<Move> oneInSix) {
        Random random = new Random(new java.util.SplittableRandom(seed).nextLong());
        List<Entry> entries = new ArrayList<>(
                parse(openings.get(random.nextInt(openings.size()))).entries());
        boolean withPanel = random.nextInt(4) > 0;
        List<Move> bag = random.nextInt(6) > 0 ? usual : oneInSix;
        for (int count = 4 + random.nextInt(28); count > 0; count--) {
            long steps = random.nextInt(
                    (int) (LONGEST_PAUSES[random.nextInt(LONGEST_PAUSES.length)] / World.STEP_MILLIS) + 1);
            Move move = bag.get(random.nextInt(bag.size()));
            entries.add(new Entry(steps * World.STEP_MILLIS, withPanel || !move.atPanel() ? move : Move.MEND));
        }
        return new Trace(entries);
    }

    public static Trace parse(String text) {
        return new Trace(Arrays.stream(text.split(","))
                .map(entry -> entry.trim().split(" +"))
                .map(words -> new Entry(Long.parseLong(words[0]), Move.valueOf(words[1])))
                .toList());
    }

    /** A trace that still fails, and from which no one move or pause can be taken away. */
    public Trace shrunk(Predicate<Trace> fails) {
        return simpler()
                .filter(fails)
                .findFirst()
                .map(simpler -> simpler.shrunk(fails))
                .orElse(this);
    }

    private Stream<Trace> simpler() {
        List<Trace> simpler = new ArrayList<>();
        for (int index = entries.size() - 1; index >= 0; index--) {
            Entry entry = entries.get(index);
            List<Entry> fewer = new ArrayList<>(entries);
            fewer.remove(index);
            simpler.add(new Trace(List.copyOf(fewer)));
            if (index < fewer.size()) {
                fewer.set(
                        index,
                        new Entry(
                                entry.pause() + fewer.get(index).pause(),
                                fewer.get(index).move()));
                simpler.add(new Trace(fewer));
            }
            if (entry.pause() > 0) {
                List<Entry> sooner = new ArrayList<>(entries);
                sooner.set(index, new Entry(entry.pause() / 2 / World.STEP_MILLIS * World.STEP_MILLIS, entry.move()));
                simpler.add(new Trace(sooner));
            }
        }
        return simpler.stream();
    }

    @Override
    public String toString() {
        return entries.stream().map(entry -> entry.pause() + " " + entry.move()).collect(Collectors.joining(", "));
    }
}
