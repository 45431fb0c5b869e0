/* A C program that refquant can verify. It implements three operations and declines the rest.
 *
 *     cc -o answer docs/examples/answer.c -lm
 *     refquant verify --run ./answer
 *
 * Requests are regular enough to need no JSON library: find a key, and read the numbers after it.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST 4096

static char line[1 << 18];

static int has(const char *text) { return strstr(line, text) != NULL; }

/* Read every number in the array, nested or not, that follows `key`. Returns how many. */
static int numbers(const char *key, double *out) {
    char *at = strchr(strstr(line, key), '[');
    int count = 0, depth = 0;
    do {
        if (*at == '-' || (*at >= '0' && *at <= '9')) {
            double value = strtod(at, &at);
            if (count < MOST) out[count++] = value;
        } else {
            depth += (*at == '[') - (*at == ']');
            at++;
        }
    } while (depth > 0 && *at);
    return count;
}

static void reject(const char *why) { printf("{\"error\": \"%s\"}\n", why); }

/* Round numerator / denominator half up, and saturate. The numerator is never negative here. */
static long long pixel(long long numerator, long long denominator) {
    long long value = (2 * numerator + denominator) / (2 * denominator);
    return value > 255 ? 255 : value;
}

static void to_ycbcr(void) {
    static double rgb[MOST];
    int count = numbers("\"pixels\":", rgb);
    for (int i = 0; i < count; i++) {
        if (rgb[i] < 0 || rgb[i] > 255) {
            reject("a value is out of range");
            return;
        }
    }
    printf("{\"result\": [");
    for (int i = 0; i + 2 < count; i += 3) {
        long long r = (long long)rgb[i], g = (long long)rgb[i + 1], b = (long long)rgb[i + 2];
        long long y = 299 * r + 587 * g + 114 * b; /* in thousandths, not yet rounded */
        long long cb = 5643 * (1000 * b - y) + 1280000000;
        long long cr = 7132 * (1000 * r - y) + 1280000000;
        printf("%s[%lld, %lld, %lld]", i ? ", " : "", pixel(y, 1000), pixel(cb, 10000000),
               pixel(cr, 10000000));
    }
    printf("]}\n");
}

static void scalar_encode(void) {
    static double samples[MOST], thresholds[MOST];
    int count = numbers("\"samples\":", samples), cuts = numbers("\"thresholds\":", thresholds);
    int ties_up = has("\"ties\": \"up\"");
    for (int i = 1; i < cuts; i++) {
        if (thresholds[i] < thresholds[i - 1]) {
            reject("the thresholds are not in order");
            return;
        }
    }
    printf("{\"result\": [");
    for (int i = 0; i < count; i++) {
        int index = 0;
        for (int j = 0; j < cuts; j++)
            index += ties_up ? samples[i] >= thresholds[j] : samples[i] > thresholds[j];
        printf("%s%d", i ? ", " : "", index);
    }
    printf("]}\n");
}

static void entropy(void) {
    static double values[MOST];
    int count = numbers("\"values\":", values);
    double bits = 0;
    if (count == 0) {
        reject("there are no values");
        return;
    }
    for (int i = 0; i < count; i++) {
        int equal = 0;
        for (int j = 0; j < count; j++) equal += values[j] == values[i];
        bits += log2((double)count / equal) / count;
    }
    printf("{\"result\": %.17g}\n", bits);
}

int main(void) {
    while (fgets(line, sizeof line, stdin)) {
        if (has("\"operation\": \"to_ycbcr\"") && has("\"variant\": \"book\"")) to_ycbcr();
        else if (has("\"operation\": \"scalar_encode\"")) scalar_encode();
        else if (has("\"operation\": \"entropy\"")) entropy();
        else printf("{\"unsupported\": true}\n");
        fflush(stdout); /* or refquant would wait for ever */
    }
    return 0;
}
