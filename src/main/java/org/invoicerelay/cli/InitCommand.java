package org.invoicerelay.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.invoicerelay.provider.Catalogue;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.settings.Home;
import org.invoicerelay.source.OutboxTable;
import org.invoicerelay.support.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "init", description = "Writes a commented relay.yaml and the folders. An existing relay.yaml is kept.")
final class InitCommand implements Callable<Integer> {
    private final Invocation invocation;

    @Option(
            names = "--sandbox",
            arity = "0..1",
            paramLabel = "PORT",
            fallbackValue = "" + SandboxCommand.USUAL_PORT,
            description = "Set up an account for each stand-in of the sandbox command.")
    private @Nullable Integer sandboxPort;

    @Option(
            names = "--ddl",
            arity = "0..1",
            paramLabel = "DATABASE",
            fallbackValue = "postgresql",
            description = "Only print the table for a SQL source: postgresql, mariadb, sqlserver or sqlite.")
    private @Nullable OutboxTable table;

    InitCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() throws IOException {
        Terminal terminal = invocation.terminal();
        if (table != null) {
            terminal.out().write(table.ddl());
            return ExitCode.DONE;
        }
        Home home = invocation.home();
        home.createFolders();
        MappingCommand.writeSchemas(home);
        if (Files.exists(home.settingsFile())) {
            terminal.print(home.settingsFile() + " exists, and was left as it is.");
            return ExitCode.DONE;
        }
        writeSettings(home, sandboxPort);
        terminal.print("Wrote " + home.settingsFile()
                + (sandboxPort == null
                        ? ". Run serve and set up an account in the browser, or fill one in here and run doctor."
                        : ". Start the sandbox command, then send a file."));
        return ExitCode.DONE;
    }

    static void writeSettings(Home home, @Nullable Integer sandboxPort) throws IOException {
        String accounts = sandboxPort == null ? examples(home) : Sandbox.accountsYaml(sandboxPort);
        AtomicFile.write(
                home.settingsFile(), home.bundle().read("relay-template.yaml").replace("    # ACCOUNTS\n", accounts));
    }

    private static String examples(Home home) {
        StringBuilder yaml = new StringBuilder();
        new Catalogue(home.bundle(), processor -> Optional.empty()).mappings().forEach((type, mapping) -> {
            yaml.append("    # ").append(type).append(":\n");
            mapping.file()
                    .example()
                    .lines()
                    .forEach(line -> yaml.append("    #   ").append(line).append('\n'));
        });
        return yaml.toString();
    }
}
