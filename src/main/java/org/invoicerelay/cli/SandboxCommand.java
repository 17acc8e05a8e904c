package org.invoicerelay.cli;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "sandbox", description = "Runs stand-ins for the providers on loopback, for rehearsal.")
final class SandboxCommand implements Callable<Integer> {
    static final int USUAL_PORT = 8099;

    private final Invocation invocation;

    @Option(names = "--port", paramLabel = "N", description = "Default: " + USUAL_PORT + ". 0 takes any free one.")
    private int port = USUAL_PORT;

    @Option(
            names = "--fault",
            paramLabel = "KIND=CHANCE",
            description = "Fail that share of writes, such as lose_reply=0.1. Kinds: ${COMPLETION-CANDIDATES}.",
            completionCandidates = FaultNames.class)
    private Map<Fault, Double> faults = new LinkedHashMap<>();

    @Option(names = "--seed", paramLabel = "N", description = "For the choice of requests that fail.")
    private long seed = 1;

    @Option(names = "--latency", paramLabel = "MILLIS", description = "A delay before each reply.")
    private long latency;

    static final class FaultNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Fault.values())
                    .map(fault -> fault.name().toLowerCase(Locale.ROOT))
                    .iterator();
        }
    }

    SandboxCommand(Invocation invocation) {
        this.invocation = invocation;
    }

    @Override
    public Integer call() {
        try (Sandbox sandbox = Sandbox.start(port)) {
            sandbox.script().seed(seed).delay(Duration.ofMillis(latency));
            faults.forEach((fault, chance) ->
                    sandbox.script().add(Script.Rule.of(fault).withChance(chance)));
            Terminal terminal = invocation.terminal();
            terminal.print("# The sandbox is listening. These accounts reach it; init --sandbox " + sandbox.port()
                    + " writes them.");
            terminal.out().write("relay:\n  providers:\n" + Sandbox.accountsYaml(sandbox.port()));
            terminal.flush();
            terminal.stop().await();
        }
        return ExitCode.DONE;
    }
}
