package dev.permeate.systemtests.console;

import static dev.permeate.systemtests.console.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.microsoft.playwright.Locator;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.opcua.Asyncua;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The nameplate, and the trust of OPC UA clients, on a phone. */
class OpcUaPagesTest {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    @RegisterExtension
    static final Asyncua PEER = new Asyncua();

    private final Stack stack = Stack.shared();

    private static void assertFits(Tab tab) {
        assertThat(tab.page().evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
    }

    @Test
    void aUnitIsFoundByItsNameplateAndShowsIt() {
        String serial = "SN" + UUID.randomUUID().toString().repeat(3).replace("-", "");
        stack.add(UnitSpec.watermaker(1));
        stack.add(UnitSpec.watermaker(1)
                .with("path", List.of("Pier 4", "Aft"))
                .with("nameplate", Map.of("model", "<b>900</b>", "serial_number", serial)));
        Tab tab = CHROMIUM.phone(stack.url()).go("");

        tab.field("Search units").fill(serial.substring(0, 12) + " pier");
        expect(tab.find(".unit-card")).hasCount(1);
        tab.find(".unit-card").click();

        Locator card = tab.find("[aria-label=Nameplate]");
        List.of("Serial number", serial, "<b>900</b>", "Pier 4 › Aft")
                .forEach(text -> expect(card).containsText(text));
        assertFits(tab);
    }

    @Test
    void anAdminTrustsAClientThatWasRefused() {
        Runnable connect = () -> PEER.connectAs(stack.opcUaUrl(), "bridge-panel", "Basic256Sha256");
        assertThatThrownBy(connect::run).hasMessage("BadSecurityChecksFailed");
        Tab tab = CHROMIUM.phone(stack.url()).go("system");
        Locator client = tab.find(".opcua li:has-text('urn:bridge-panel.example')");
        expect(client).containsText("Refused since");
        expect(tab.find(".opcua")).containsText(stack.opcUaUrl());
        assertFits(tab);

        client.locator("button").click();
        expect(client).containsText("Trusted since");
        connect.run();
        client.locator("button").click();

        expect(client).containsText("Refused since");
        assertThatThrownBy(connect::run).hasMessage("BadSecurityChecksFailed");
    }
}
