libcore_la_SOURCES += \
	lib/average/average.c lib/average/average.h \
	lib/average/block.c lib/average/block.h \
	lib/average/ensemble.c lib/average/ensemble.h \
	lib/average/equal.c lib/average/equal.h \
	lib/average/gaussian.c lib/average/gaussian.h \
	lib/average/isotropic.c lib/average/isotropic.h \
	lib/average/lift.c lib/average/lift.h \
	lib/average/longitudinal.c lib/average/longitudinal.h \
	lib/average/mixed.c lib/average/mixed.h \
	lib/average/moment.c lib/average/moment.h \
	lib/average/normal.c lib/average/normal.h \
	lib/average/pairings.c lib/average/pairings.h \
	lib/average/quadrature.c lib/average/quadrature.h \
	lib/average/sphere.c lib/average/sphere.h \
	lib/average/transverse.c lib/average/transverse.h
