package org.invoicerelay.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.invoicerelay.openapi.ProviderDraft;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "provider",
        description = "Starts a provider of your own, without Java.",
        synopsisSubcommandLabel = "COMMAND")
record ProviderCommand(Invocation invocation) {
    private static final String START = "new-provider/";

    @Command(
            name = "new",
            description = "Writes mappings/NAME/ into the home folder. It sends nothing until its guesses are checked.")
    void start(
            @Parameters(paramLabel = "NAME") String name,
            @Option(
                            names = "--openapi",
                            paramLabel = "FILE",
                            description = "Draft it from this OpenAPI 3 document, in JSON or YAML.")
                    @Nullable
                    Path document)
            throws IOException {
        Home home = invocation.home();
        String folder = "mappings/" + name + "/";
        if (!name.matches("[a-z][a-z0-9-]{0,39}") || name.equals("profiles")) {
            throw new Refusal(Words.quote(name) + " is not a usable name: use small Latin letters, digits and -");
        } else if (!home.bundle().list(folder + "*.*").isEmpty()) {
            throw new Refusal(folder + " exists; choose another name"
                    + (Bundle.listPacked(folder + "*.*").isEmpty() ? "" : ", or run: mapping copy " + name));
        }
        Map<String, String> files = new TreeMap<>(
                document == null
                        ? Bundle.listPacked(START + "*.*").stream()
                                .collect(Collectors.toMap(
                                        file -> file.substring(START.length()),
                                        file -> Bundle.findPacked(file).orElseThrow()))
                        : ProviderDraft.from(document));
        for (Map.Entry<String, String> file : files.entrySet()) {
            AtomicFile.write(home.root().resolve(folder + file.getKey()), file.getValue());
            invocation.terminal().print("wrote  " + folder + file.getKey());
        }
        MappingCommand.writeSchemas(home);
        invocation
                .terminal()
                .print("Check each line marked " + Mapping.GUESS + " and remove its mark. Then run: mapping test "
                        + name);
    }
}
