package org.invoicerelay.source;

import java.io.File;
import java.util.Map;
import org.apache.camel.component.file.FileComponent;
import org.apache.camel.component.file.GenericFileEndpoint;
import org.invoicerelay.settings.Home;

/** camel-file rooted in the home folder, whose path may hold characters that an endpoint URI cannot. */
public final class HomeComponent extends FileComponent {
    private final Home home;

    public HomeComponent(Home home) {
        this.home = home;
    }

    @Override
    protected GenericFileEndpoint<File> buildFileEndpoint(String uri, String remaining, Map<String, Object> parameters)
            throws Exception {
        return super.buildFileEndpoint(
                uri, home.root().resolve(remaining).normalize().toString(), parameters);
    }
}
