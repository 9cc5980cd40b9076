package dev.permeate.contracts.history;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonFormat;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Writes a time in JSON with exactly three decimals, so that times sort as text. */
@Retention(RetentionPolicy.RUNTIME)
@JacksonAnnotationsInside
@JsonFormat(pattern = MillisecondTime.PATTERN, timezone = "UTC")
public @interface MillisecondTime {
    String PATTERN = "uuuu-MM-dd'T'HH:mm:ss.SSSX";
}
