package org.invoicerelay.simulation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;

/** What happened in a history, to be printed if it fails. */
final class Story {
    final List<String> told = new CopyOnWriteArrayList<>();
    final Map<String, Integer> acts = new TreeMap<>();

    Run tell(Rig rig, Run run, String... command) {
        told.add("$ " + String.join(" ", command).replace(rig.home + "/", "") + " -> " + run.exitCode() + "\n"
                + (run.out() + run.err())
                        .replaceAll("(?m)^.*(results|send again): .*\n", "")
                        .stripTrailing());
        return run;
    }

    synchronized void did(String act) {
        told.add("# " + act);
        acts.merge(act, 1, Integer::sum);
    }
}
