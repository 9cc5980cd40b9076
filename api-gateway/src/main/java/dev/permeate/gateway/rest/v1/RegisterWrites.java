package dev.permeate.gateway.rest.v1;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.JsonBody;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the body of {@code /api/write/register}. v1 made a number of almost anything; only whole ones pass here. */
final class RegisterWrites {
    private static final BigDecimal MAX_WORD = BigDecimal.valueOf(0xFFFF);
    private static final Pattern DIGITS = Pattern.compile("[+-]?\\d{1,20}");
    private static final Pattern JSON_TYPE =
            Pattern.compile("application/([\\w.-]+\\+)?json\\s*(;.*)?", Pattern.CASE_INSENSITIVE);

    private RegisterWrites() {}

    static PlcAction.WriteRegister parse(@Nullable String contentType, byte[] bytes) {
        if (contentType == null || !JSON_TYPE.matcher(contentType).matches()) {
            throw RefusedException.badRequest("Request must be JSON with Content-Type: application/json");
        }
        JsonBody body = JsonBody.parse(bytes);
        return new PlcAction.WriteRegister(word(body, "address"), word(body, "value"));
    }

    private static int word(JsonBody body, String name) {
        JsonNode node = body.field(name)
                .orElseThrow(() -> RefusedException.badRequest("Must provide 'address' and 'value' in JSON body"));
        BigDecimal number = null;
        if (node.isNumber()) {
            number = node.decimalValue();
        } else if (node.isTextual() && DIGITS.matcher(node.textValue().strip()).matches()) {
            number = new BigDecimal(node.textValue().strip());
        }
        if (number == null
                || number.signum() < 0
                || number.compareTo(MAX_WORD) > 0
                || number.stripTrailingZeros().scale() > 0) {
            throw RefusedException.badRequest(
                    "'" + name + "' must be a whole number from 0 to " + MAX_WORD + ", not " + node);
        }
        return number.intValueExact();
    }
}
