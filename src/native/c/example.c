/* Prints the three likeliest originals of each text:  example models/ja-en アスペンホテル */
#include <stdio.h>
#include <string.h>

#include "../gairai.h"

int main(int argc, char** argv) {
  if (argc < 3) {
    fprintf(stderr, "usage: %s MODEL TEXT...\n", argv[0]);
    return 2;
  }
  gairai_model* model = gairai_open(argv[1]);
  int has_failed = !model;
  for (int arg = 2; arg < argc && !has_failed; ++arg) {
    gairai_result* result = gairai_decode(model, argv[arg], strlen(argv[arg]), 3, 0);
    has_failed = !result;
    for (size_t i = 0; result && i < result->count; ++i)
      printf("%s\t%s\t%.3f\n", argv[arg], result->answers[i].target, result->answers[i].probability);
    if (result && *result->note) printf("%s\t(%s)\n", argv[arg], result->note);
    gairai_free(result);
  }
  if (has_failed) fprintf(stderr, "%s\n", gairai_error());
  gairai_close(model);
  return has_failed;
}
