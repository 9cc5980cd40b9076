package dev.permeate.launcher.postgres;

import dev.permeate.launcher.folder.FileTrees;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Who PostgreSQL runs as. It refuses to be root, so root needs a way around that which still reaches a data folder
 * whose parents are closed to others. Each way replaces its own process, so the child's id is the server's.
 *
 * @param prefix goes before a command
 * @param uid who must own the database's files
 */
record Account(List<String> prefix, int uid) {
    private static final int ROOT = 0;
    private static final int NOBODY = 65_534;

    /** @param ours a file that this process made */
    static Account choose(Path ours, Path program) throws IOException, InterruptedException {
        int uid = owner(ours);
        if (uid != ROOT) {
            return new Account(List.of(), uid);
        }
        // A user namespace first; containers often forbid those, and allow only the last way.
        for (Account account : List.of(
                new Account(List.of("unshare", "--user"), ROOT),
                nobodyWith("dac_read_search"),
                nobodyWith("dac_override"))) {
            if (account.canReach(ours, program)) {
                return account;
            }
        }
        throw new CommandException(
                "PostgreSQL will not run as root, and neither unshare nor setpriv can help here: run Permeate"
                        + " as an ordinary user, or name a server with --database.");
    }

    List<String> command(String... command) {
        return Stream.concat(prefix.stream(), Stream.of(command)).toList();
    }

    /** A restored database, or one last run another way, belongs to someone else. */
    void own(Path folder) throws IOException {
        if (owner(folder) != uid && !prefix.isEmpty()) {
            List<Path> tree = FileTrees.list(folder);
            // The folder itself last, so that an interrupted change is made again.
            for (int i = tree.size() - 1; i >= 0; i--) {
                Files.setAttribute(tree.get(i), "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
                Files.setAttribute(tree.get(i), "unix:gid", uid, LinkOption.NOFOLLOW_LINKS);
            }
        }
    }

    private static Account nobodyWith(String capability) {
        return new Account(
                List.of(
                        "setpriv",
                        "--reuid=" + NOBODY,
                        "--regid=" + NOBODY,
                        "--clear-groups",
                        "--securebits=+no_setuid_fixup",
                        "--inh-caps=+" + capability,
                        "--ambient-caps=+" + capability),
                NOBODY);
    }

    private boolean canReach(Path file, Path program) throws InterruptedException {
        String test = "test -r \"$1\" && \"$2\" --version";
        try {
            return new ProcessBuilder(command("/bin/sh", "-c", test, "sh", file.toString(), program.toString()))
                            .redirectErrorStream(true)
                            .redirectOutput(Redirect.DISCARD)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }

    private static int owner(Path file) throws IOException {
        return (Integer) Files.getAttribute(file, "unix:uid");
    }
}
