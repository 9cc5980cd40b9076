package dev.permeate.contracts.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelValidationException;
import dev.cel.runtime.CelEvaluationException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CelExpressionTest {
    private static final Map<String, Object> VALUES = Map.of(
            "mode",
            5L,
            "level",
            40.5,
            "zero",
            0L,
            "pump",
            true,
            "model",
            "RO-12",
            "delay",
            Duration.ofMillis(1500),
            "big",
            9007199254740993L,
            "huge",
            new BigInteger("18446744073709551615"));

    private static Object evaluate(String source) {
        return CelExpression.parse(source).evaluate(VALUES::get);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            7 / 2 ; 3.5
            level * 2 > 80.5 ; true
            mode in [5.0, 6] ; true
            mode % 2 ; 1
            level % 2 ; 0.5
            pump ? 1 : 2.5 ; 1
            -mode + 0x10 ; 11
            min(mode, level, 7) + max([1, 2.5]) ; 7.5
            abs(-level) + ln(exp(0)) ; 40.5
            pow(3, 39) ; 4052555153018976267
            pow(4, -0.5) ; 0.5
            bit(5, 2) && !bit(5, 1) && bit(-1, 63) ; true
            bitAnd(0x1234, 0xFF00) ; 4608
            int(-2.7) ; -2
            delay * 2 ; 3.0
            big == 9007199254740992 ; false
            big > 9007199254740992.0 ; true
            huge - 1 == 18446744073709551614u ; true
            9223372036854775807 + 1 ; 9223372036854775808
            model.startsWith('RO') && size(model + '!') == 6 ; true
            zero != 0 && 1 / zero > 1 ; false
            1 / zero > 1 || pump ; true
            """)
    void evaluates(String source, String expected) {
        assertThat(evaluate(source)).hasToString(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 / zero > 1",
                "!(ln(-1) > 0)",
                "mode % zero",
                "exp(1000)",
                "pow(-8, 0.5)",
                "pow(0, -1)",
                "bit(1.5, 0)",
                "bit(1, 64)",
                "pump || missing",
                "pump && 0.0 / zero == 1",
                "!mode",
                "model == 1"
            })
    void hasNoValueWhenItFailsOrAnInputIsMissing(String source) {
        assertThat(evaluate(source)).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            level > ; character
            mode = 5 ; character 6
            sqrt(2) ; unknown function 'sqrt'
            abs(1, 2) ; takes one value
            [1].all(x, x > 0) ; unknown function 'all'
            tank.level ; not supported
            mode in level ; followed by a list
            seconds_unchanged('mode') ; without quotes
            null ; a value must be
            """)
    void refuses(String source, String reason) {
        assertThatThrownBy(() -> CelExpression.parse(source))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void refusesWhatIsTooLargeOrDeep() {
        for (String source : List.of(
                "(".repeat(2000) + "1" + ")".repeat(2000),
                "1" + "+1".repeat(2000),
                "[".repeat(4000),
                "a?b:".repeat(1000) + "c",
                "x".repeat(5000))) {
            assertThatThrownBy(() -> CelExpression.parse(source)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void asksTheScopeHowLongATagHasBeenUnchanged() {
        Expression stuck = CelExpression.parse("seconds_unchanged(mode) > delay");
        assertThat(stuck.watched()).containsExactly("mode");
        assertThat(stuck.names()).containsExactly("mode", "delay");
        assertThat(stuck.evaluate(new Scope() {
                    @Override
                    public Object value(String name) {
                        return VALUES.get(name);
                    }

                    @Override
                    public double secondsUnchanged(String tag) {
                        return 2;
                    }
                }))
                .isEqualTo(true);
    }

    @Test
    void agreesWithCelsOwnRuntimeOnWholeNumbersAndOnFailures() throws CelValidationException {
        Cel cel = CelFactory.standardCelBuilder().build();
        Random random = new Random(5);
        Set<Object> outcomes = new HashSet<>();
        for (int round = 0; round < 400; round++) {
            String source = condition(random, 3);
            Object expected;
            try {
                expected = cel.createProgram(cel.compile(source).getAst()).eval();
            } catch (CelEvaluationException e) {
                expected = null;
            }
            assertThat(evaluate(source)).as(source).isEqualTo(expected);
            outcomes.add(expected);
        }
        assertThat(outcomes).containsExactlyInAnyOrder(true, false, null);
    }

    private static String condition(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 2 : 5)) {
            case 0 ->
                number(random, 2)
                        + List.of(" < ", " <= ", " == ", " != ", " > ", " >= ").get(random.nextInt(6))
                        + number(random, 2);
            case 1 -> number(random, 1) + " in [" + number(random, 1) + ", " + number(random, 1) + "]";
            case 2 -> "!(" + condition(random, depth - 1) + ")";
            case 3 ->
                condition(random, depth - 1) + (random.nextBoolean() ? " && " : " || ") + condition(random, depth - 1);
            default ->
                "((" + condition(random, depth - 1) + ") ? (" + condition(random, depth - 1) + ") : "
                        + condition(random, depth - 1) + ")";
        };
    }

    private static String number(Random random, int depth) {
        return depth == 0 || random.nextBoolean()
                ? Integer.toString(random.nextInt(7) - 3)
                : number(random, depth - 1)
                        + List.of(" + ", " - ", " * ", " % ").get(random.nextInt(4))
                        + number(random, depth - 1);
    }
}
