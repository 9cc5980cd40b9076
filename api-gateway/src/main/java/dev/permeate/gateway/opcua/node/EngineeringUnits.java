package dev.permeate.gateway.opcua.node;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;

/** Units of measure under the codes of UNECE Recommendation 20, by which OPC UA programs recognise them. */
final class EngineeringUnits {
    private static final String UNECE = "http://www.opcfoundation.org/UA/units/un/cefact";
    private static final int NO_CODE = -1;

    /** Symbols, whose letter case matters: mA is not MA. */
    private static final Map<String, String> SYMBOLS = codes(
            "°F=FAH °C=CEL K=KEL %=P1 s=SEC h=HUR ms=C26 V=VLT A=AMP mA=4K W=WTT kW=KWT kWh=KWH Hz=HTZ kPa=KPA m=MTR m³=MTQ"
                    + " m³/h=MQH µS/cm=G42 L=LTR l=LTR");

    /** Words and abbreviations, which people write in any case. Gallons are US gallons. */
    private static final Map<String, String> WORDS = codes(
            "psi=PS bar=BAR gpm=G2 l/min=L2 l/h=E32 ppm=59 gal=GLL gallons=GLL litres=LTR liters=LTR sec=SEC min=MIN hours=HUR rpm=M46");

    private EngineeringUnits() {}

    /** One that has no code here is shown as the profile writes it. */
    static EUInformation of(String measure) {
        String code = SYMBOLS.getOrDefault(measure, WORDS.get(measure.toLowerCase(Locale.ROOT)));
        int id = code == null ? NO_CODE : code.chars().reduce(0, (packed, letter) -> packed << Byte.SIZE | letter);
        LocalizedText shown = LocalizedText.english(measure);
        return new EUInformation(UNECE, id, shown, shown);
    }

    private static Map<String, String> codes(String pairs) {
        return Stream.of(pairs.split(" ", -1))
                .map(pair -> pair.split("=", -1))
                .collect(Collectors.toUnmodifiableMap(pair -> pair[0], pair -> pair[1]));
    }
}
