package dev.permeate.gateway.rest.manage;

import dev.permeate.gateway.application.fleet.EditConditions;
import dev.permeate.gateway.rest.http.QueryParameters;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * What every change of the fleet takes.
 *
 * @param force go on although a unit that is removed or moved has a run under way. A stop that is owed to a removed unit is carried out first
 * @param abandon with force, remove a unit without the stop that it is owed
 * @param preview only say what would change
 */
public record EditParameters(
        @RestHeader("If-Match") @Nullable String ifMatch,
        @RestQuery @Schema(type = SchemaType.BOOLEAN) List<String> force,
        @RestQuery @Schema(type = SchemaType.BOOLEAN) List<String> abandon,
        @RestQuery @Schema(type = SchemaType.BOOLEAN) List<String> preview) {
    private static final Pattern TAG = Pattern.compile("\\s*(?:W/)?\"?(\\d{1,18})\"?\\s*");

    EditConditions conditions() {
        return new EditConditions(
                revisions(ifMatch),
                QueryParameters.flag("force", force),
                QueryParameters.flag("abandon", abandon),
                QueryParameters.flag("preview", preview));
    }

    /** A proxy that compresses makes a tag weak, so weak ones count. A tag that is not ours matches no revision. */
    static @Nullable List<Long> revisions(@Nullable String ifMatch) {
        if (ifMatch == null || ifMatch.strip().equals("*")) {
            return null;
        }
        return Stream.of(ifMatch.split(",", -1))
                .map(TAG::matcher)
                .filter(Matcher::matches)
                .map(tag -> Long.valueOf(tag.group(1)))
                .toList();
    }

    static void setTag(RoutingContext context, long revision) {
        context.response().putHeader("ETag", "\"" + revision + "\"").putHeader("Cache-Control", "no-store");
    }
}
