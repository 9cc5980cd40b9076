package dev.permeate.systemtests.console;

import static dev.permeate.systemtests.console.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Request;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Targets, schedules and lock-out on a phone. */
class AutomationPagesTest {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    private final Stack stack = Stack.shared();

    @Test
    void aRunStopsAtTheRememberedTargetAndALockOutHoldsTheSchedule() {
        Watermaker unit = stack.add(UnitSpec.watermaker(20).with("unattended", true));
        Tab tab = CHROMIUM.phone(stack.url()).go("units/" + unit.id());
        tab.button("Target").tap();
        tab.field("Gallons").fill("0.5");
        tab.button("Use this target").tap();
        tab.page().reload();
        expect(tab.button("Target")).containsText("0.5 gal");

        expect(tab.button("Start")).isEnabled();
        tab.button("Start").focus();
        tab.page().keyboard().down("Space");
        expect(tab.find(".recent-commands")).containsText("Start done");
        tab.page().keyboard().up("Space");
        unit.produceNow();
        expect(tab.find(".recent-commands")).containsText("Automatic stop done The target volume was made");
        assertThat(tab.requests("/commands"))
                .extracting(Request::postData)
                .containsExactly("{\"name\":\"start\",\"until\":{\"gallons\":0.5}}");

        tab.button("Lock out").tap();
        tab.field("Reason").fill("<b>new filter</b>");
        tab.button("Lock out").tap();
        expect(tab.button("Start")).containsText("Locked out");
        expect(tab.button("Flush")).isDisabled();
        expect(tab.button("Stop")).isEnabled();

        tab.go("units/" + unit.id() + "/schedules").button("Add a schedule").tap();
        tab.field("Name").fill("morning");
        tab.button("Save the schedule").tap();
        expect(tab.find(".schedule")).containsText("Make water at 07:00 every day");
        expect(tab.find("pm-schedules-page")).containsText("Schedules are held");
        expect(tab.find(".out-of-service")).containsText("<b>new filter</b>");
    }
}
