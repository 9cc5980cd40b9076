package dev.permeate.systemtests.console;

import static dev.permeate.systemtests.console.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import com.microsoft.playwright.options.Media;
import dev.permeate.simulator.Simulator;
import dev.permeate.simulator.Watermaker;
import dev.permeate.simulator.WatermakerOptions;
import dev.permeate.systemtests.harness.Cli;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.OwnStack;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** From a first start with no units to a managed fleet, on a phone and with no shell. It is one story, on one stack. */
@OwnStack
class ManagePagesTest {
    @RegisterExtension
    static final Chromium CHROMIUM = new Chromium();

    @TempDir
    Path folder;

    private Tab tab;
    private Http admin;

    @Test
    void aFleetIsSetUpAndRunFromTheConsole() {
        try (Simulator simulator = Simulator.start();
                Cli stack = Cli.start(folder, Map.of(), "run", "--controlled", "--port=" + Cli.freePort())) {
            String url = stack.awaitReady();
            String password = stack.out().replaceFirst("(?s).*shown only now\\): (\\S+).*", "$1");
            admin = new Http(url).basic("admin", password);
            tab = CHROMIUM.phone(url).go("");
            tab.logIn("admin", password);

            theFirstUnitIsTestedByReadingAndThenShownLive(simulator.addWatermaker("plc", WatermakerOptions.defaults()));
            aParameterIsTunedWithinItsLimits();
            aSheetIsReviewedAndImported();
            aTagExportBecomesAProfile();
            theFleetIsEditedAsTextAndRolledBack();
            theReportIsSortedAndPrintsWithoutItsControls();
            aNewUserLogsInAndChangesTheirPassword(url);
            tab.page().close();
        }
    }

    private void assertFits() {
        assertThat(tab.page().evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
    }

    private void choose(String label, String text) {
        tab.page()
                .getByLabel(label, new Page.GetByLabelOptions().setExact(true))
                .setInputFiles(new FilePayload("file.csv", "text/csv", text.getBytes(StandardCharsets.UTF_8)));
    }

    private void publish(String change) {
        expect(tab.find(".review")).containsText(change);
        assertFits();
        tab.button("Publish").click();
        expect(tab.find("main")).containsText("Published as revision");
    }

    private void theFirstUnitIsTestedByReadingAndThenShownLive(Watermaker plc) {
        tab.find("[name=protocol]").selectOption("modbus-rtu");
        tab.find("[name=serial]").fill("/dev/serial/by-id/permeate-absent-adapter");
        tab.button("Test the connection").click();
        expect(tab.find(".failure")).containsText("is the adapter plugged in?");
        assertFits();
        tab.find("[name=protocol]").selectOption("Modbus TCP");
        tab.field("PLC address").fill("127.0.0.1");
        tab.find("[name=port]").fill(String.valueOf(plc.port()));
        tab.find("[name=name]").fill("MY Ægir");
        plc.refuseConnections();
        tab.button("Test the connection").click();
        expect(tab.find(".failure")).containsText("The PLC could not be read");
        plc.acceptConnections();
        tab.button("Test the connection").click();
        expect(tab.find(".test-result")).containsText("The PLC answered");
        assertThat(admin.get("/api/v2/units").expect(200).get("units")).isEmpty();
        assertFits();

        tab.button("Add the unit").click();

        expect(tab.state()).containsText("Standby");
        assertThat(plc.writes()).isEmpty();
    }

    private void aParameterIsTunedWithinItsLimits() {
        tab.go("units/my-gir/parameters").find("[name=tds_high]").fill("9000");
        tab.button("Save").click();
        expect(tab.find(".manage-form .failure")).containsText("expected 0 to 5000");
        tab.find("[name=tds_high]").fill("450");
        tab.button("Save").click();
        expect(tab.find(".manage-form .success")).containsText("1 parameter changed");
        assertFits();
        expect(tab.go("journal").find("main")).containsText("tds_high from 500 to 450");
    }

    private void aSheetIsReviewedAndImported() {
        tab.go("manage");
        choose("CSV file", "id;name;host;site\nb;<b>Boreas</b>;;shore\n");
        expect(tab.find(".failure")).containsText("Row 2, unit b: 'host' is missing");
        choose("CSV file", "id;name;host;site\nb;<b>Boreas</b>;b.example;shore\n");
        publish("Added unit b");
        expect(tab.find("[aria-label=Units]")).containsText("<b>Boreas</b>");

        tab.button("Edit b").click();
        tab.field("Scan period").fill("5s");
        tab.button("Save").click();
        expect(tab.find(".review")).containsText("scan from (not set) to 5s");
        tab.button("Publish").click();
        expect(tab.button("Add a unit")).isVisible();
    }

    private void aTagExportBecomesAProfile() {
        tab.go("manage/profiles").button("Kepware export").click();
        choose("File", "Tag Name,Address,Data Type\nLevel,400001,Short\n");
        tab.field("Id of the profile").fill("tank");
        tab.button("Upload").click();
        publish("Added profile tank");
        expect(tab.find("table[aria-label=Profiles]")).containsText("tank");
    }

    private void theFleetIsEditedAsTextAndRolledBack() {
        tab.go("manage/file");
        tab.field("Fleet file").fill(tab.field("Fleet file").inputValue().replace("scan: 5s", "scan: 7s"));
        tab.button("Save the draft").click();
        publish("scan from 5s to 7s");

        tab.go("manage/revisions");
        expect(tab.find(".revision").first()).containsText("by admin");
        tab.find(".revision button").first().click();
        publish("scan from 7s to 5s");
    }

    private void theReportIsSortedAndPrintsWithoutItsControls() {
        tab.go("reports");
        expect(tab.find("[aria-label=Production] tbody tr")).hasCount(2);
        expect(tab.find(".water-chart rect")).hasCount(12);
        tab.button("Lowest first").click();
        expect(tab.find("[aria-label=Production] tbody tr").first()).containsText("MY Ægir");
        tab.button("Each period").click();
        expect(tab.find("[aria-label=Production] tbody tr")).hasCount(24);
        assertFits();

        tab.page().emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
        expect(tab.find(".masthead")).isHidden();
        expect(tab.find(".report thead")).isVisible();
        tab.page().emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.SCREEN));
    }

    private void aNewUserLogsInAndChangesTheirPassword(String url) {
        tab.go("manage/people").button("Add a user").click();
        tab.find("[name=name]").fill("mate");
        assertFits();
        tab.button("Save").click();
        String password = tab.find(".secret code").innerText();

        Tab mate = CHROMIUM.phone(url).go("");
        mate.logIn("mate", password);
        mate.button("Settings").click();
        expect(mate.find("a[href='#/manage']")).hasCount(0);
        mate.find("a[href='#/password']").click();
        mate.field("Current password").fill(password);
        mate.field("New password").fill("one of my own");
        mate.field("The new one again").fill("one of my own");
        mate.button("Change the password").click();

        expect(mate.find(".success")).containsText("Your password is changed");
        new Http(url).basic("mate", "one of my own").get("/api/v2/units").expect(200);
        mate.page().close();
    }
}
