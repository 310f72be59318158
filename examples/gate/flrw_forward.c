/* FLRW distances in C, by Simpson's rule in ln(1 + z).
 *
 *   cc -O2 -o flrw_forward flrw_forward.c -lm
 *   nullcone gate --task forward --models flrw -- ./flrw_forward
 *
 * The gate writes compact JSON whose keys do not repeat, so looking for "key": is enough here. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *after(char *line, const char *key) {
  char *found = strstr(line, key);
  if (!found) {
    fprintf(stderr, "the request has no %s\n", key);
    exit(1);
  }
  return found + strlen(key);
}

static double diameter_distance(double H0, double Om0, double Ode0, double z) {
  const int steps = 2000;
  const double Ok0 = 1 - Om0 - Ode0, step = log1p(z) / steps, k = sqrt(fabs(Ok0));
  double chi = 0;
  for (int i = 0; i <= steps; i++) {
    const double e = exp(i * step), weight = i == 0 || i == steps ? 1 : 2 + 2 * (i % 2);
    chi += weight * step / 3 * e / sqrt((Om0 * e + Ok0) * e * e + Ode0);
  }
  const double radius = Ok0 > 0 ? sinh(k * chi) / k : Ok0 < 0 ? sin(k * chi) / k : chi;
  return 299792.458 / H0 * radius / (1 + z);
}

int main(void) {
  char *line = NULL;
  size_t size = 0;
  while (getline(&line, &size, stdin) > 0) {
    const double H0 = atof(after(line, "\"H0\":")), Om0 = atof(after(line, "\"Om0\":"));
    const double Ode0 = atof(after(line, "\"Ode0\":"));
    printf("{\"id\":%ld,\"dA\":", atol(after(line, "\"id\":")));
    /* `next` stands on the bracket or comma before each redshift. */
    for (char *next = after(line, "\"z\":"); *next != ']';) {
      putchar(*next);
      printf("%.17g", diameter_distance(H0, Om0, Ode0, strtod(next + 1, &next)));
    }
    puts("]}");
    fflush(stdout);
  }
  free(line);
  return 0;
}
