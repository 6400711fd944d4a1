/* The C interface of gairai. Text is UTF-8. Threads may share a model. docs/c.md is its manual. */
#ifndef GAIRAI_H
#define GAIRAI_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gairai_model gairai_model;

/* One file of a model, under its name in the model's folder. */
typedef struct {
  const char* name;
  const void* data;
  size_t size;
} gairai_file;

typedef struct {
  double probability;
  const char* target;
  size_t start, end; /* the bytes of the text that it answers */
} gairai_answer;

typedef struct {
  const gairai_answer* answers;
  size_t count;
  const char* note; /* why there are none, or why they are doubtful; often empty */
} gairai_result;

enum {
  GAIRAI_REVERSE = 1, /* from the original to the source script */
  GAIRAI_FAST = 2     /* search a narrower beam */
};

/* Each of these four returns NULL if it fails, and `gairai_error` then says why. */

gairai_model* gairai_open(const char* folder);
/* `files` include manifest.json. Their data is not copied, and must last until the model is closed. */
gairai_model* gairai_open_memory(const gairai_file* files, size_t count);
/* The `n` likeliest answers to the whole text, best first. */
gairai_result* gairai_decode(const gairai_model* model, const char* text, size_t size, size_t n, unsigned flags);
/* An answer to each term of running text, in order. A negative `min_probability` asks for the default. */
gairai_result* gairai_annotate(const gairai_model* model, const char* text, size_t size, double min_probability,
                               unsigned flags);

/* The last failure on this thread. */
const char* gairai_error(void);
void gairai_free(gairai_result* result);
void gairai_close(gairai_model* model);

#ifdef __cplusplus
}
#endif

#endif
