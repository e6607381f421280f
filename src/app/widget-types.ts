/** A widget class. */
export interface PtWidgetClass_t {
  readonly superclass: PtWidgetClass_t | null;
}

/** A class that is created when it is first needed, such as `PtWindow`. */
export interface PtWidgetClassRef_t {
  /** Null until the class has been created. */
  wclass: PtWidgetClass_t | null;
  create_f(): PtWidgetClass_t | null;
}

/** A widget. It draws nothing: it scopes input to a screen, a dialog or an area. */
export interface PtWidget_t {
  readonly class_rec: PtWidgetClass_t;
  readonly parent: PtWidget_t | null;
}
