package dev.permeate.history.async;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The loops and pauses of ordinary code, for steps that give a {@link Uni}. A failed step ends its loop. */
public final class Steps {
    private Steps() {}

    /** Does the step for each item, one after the other. */
    public static <T> Uni<Void> each(Iterable<T> items, Function<T, Uni<?>> step) {
        return Multi.createFrom().iterable(items).call(step).onItem().ignoreAsUni();
    }

    /** Does the step, and again for as long as its result passes the test. The result that fails it is the last item. */
    public static <T> Multi<T> repeat(Supplier<Uni<T>> step, Predicate<T> again) {
        return Multi.createBy().repeating().uni(step::get).whilst(again);
    }

    public static Uni<Void> done() {
        return Uni.createFrom().voidItem();
    }

    public static Uni<Void> pause(Duration length) {
        return done().onItem().delayIt().by(length);
    }

    /** Completes once the condition holds, which is asked at once and then after each period. */
    public static Uni<Void> until(BooleanSupplier condition, Duration period) {
        Uni<Boolean> check = Uni.createFrom().item(condition::getAsBoolean).call(met -> met ? done() : pause(period));
        return repeat(() -> check, met -> !met).onItem().ignoreAsUni();
    }

    /** Lets work that has begun run to its end, even if its subscriber cancels. */
    public static <T> Uni<T> uncancellable(Uni<T> work) {
        return Uni.createFrom().emitter(result -> work.subscribe().with(result::complete, result::fail));
    }
}
