package dev.permeate.poller.commissioning;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.imports.BrowseOrder;
import dev.permeate.contracts.imports.FoundTag;
import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.opcua.ServerBrowser;
import dev.permeate.poller.typed.RequestFailure;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Prints the profile of an OPC UA server. Its one argument is a {@link BrowseOrder}, as JSON. */
public final class OpcUaImportMain {
    private OpcUaImportMain() {}

    public static void main(String[] arguments) throws UnreadableMessageException {
        BrowseOrder order = Json.read(arguments[0].getBytes(StandardCharsets.UTF_8), BrowseOrder.class);
        System.exit(run(order, System.out, System.err));
    }

    static int run(BrowseOrder order, PrintStream out, PrintStream err) {
        String url = order.server().endpoints().get(0);
        try {
            List<FoundTag> found = ServerBrowser.browse(
                    order,
                    DriverSurroundings.of(Path.of(order.data()), null),
                    warning -> err.println(new Fault(url, 0, "warning: " + warning)));
            if (found.isEmpty()) {
                err.println(url + ": found no variable to import"
                        + (order.include().isEmpty() ? "" : " that --include matches"));
                return 1;
            }
            TagImport made = TagImport.of(url, Dialect.OPCUA, found, order.id(), order.format());
            made.warnings().forEach(err::println);
            out.writeBytes(made.profile().getBytes(StandardCharsets.UTF_8));
            out.flush();
            return 0;
        } catch (RequestFailure e) {
            err.println(new Fault(url, 0, asOptions(e.reason())));
        } catch (InvalidFileException e) {
            e.faults().forEach(err::println);
        }
        return 1;
    }

    /** The driver's advice names a unit's keys, and here they are options. */
    private static String asOptions(String reason) {
        return reason.replace("security: ", "--security ")
                .replace("server_certificate: ", "--server-certificate ")
                .replace("username and ", "--username and ")
                .replace("password_env", "--password-env")
                .replace("certificate and private_key", "--certificate and --private-key");
    }
}
