BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wvla
ALL_CFLAGS := -std=c11 -D_GNU_SOURCE -I. -pthread $(WARNINGS) $(CFLAGS)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(shell find $(1) -name '*.c')))

all: $(BUILD)/cleaved

$(BUILD)/libcleave.a: $(call objects,solver)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/cleaved: $(call objects,server schema) $(BUILD)/libcleave.a
	$(CC) $(ALL_CFLAGS) $^ -lmicrohttpd -ljansson -lsqlite3 -lglpk -lm -o $@

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
