(** Every generated case holds of Coq's own definitions: a test on fractions, its soundness, and its run. *)

From Coq Require Import QArith Qminmax Reals List Lia Lra Bool.
From PPIGD Require Import Statements UnivariateStatements GridStatements MethodStatements CertificateStatements.
From PPIGD Require Import PlannerStatements Case Cases Fractions Counts.
Open Scope R_scope.

(** * The notions of the cases, on fractions *)

Definition qcoordinates (x : list Q) (j : nat) : Q := nth j x 0%Q.

Definition qtable (rows : list (list Q)) (i : nat) : nat -> Q := qcoordinates (nth i rows nil).

Fixpoint qvalue (f : formula) (x theta : nat -> Q) : Q :=
  match f with
  | Number c => c
  | Data j => x j
  | Theta k => theta k
  | Plus a b => qvalue a x theta + qvalue b x theta
  | Times a b => qvalue a x theta * qvalue b x theta
  | Over a b => qvalue a x theta / qvalue b x theta
  end%Q.

Definition qof_data (f : formula) (x : nat -> Q) : Q := qvalue f x (fun _ => 0%Q).

Lemma exactly_coordinates x j : exactly (coordinates x j) (qcoordinates x j).
Proof. reflexivity. Qed.

Lemma exactly_table rows i j : exactly (table rows i j) (qtable rows i j).
Proof. reflexivity. Qed.

Lemma exact_value f theta q : exact_point theta q -> exact_function (fun x => value f x theta) (fun x => qvalue f x q).
Proof. unfold exact_function, exact_point. intros Htheta x y Hx. induction f; cbn [value qvalue]; same_shape. Qed.

Lemma exact_of_data f : exact_function (of_data f) (qof_data f).
Proof. apply exact_value. intros j. apply exactly_integer. Qed.

#[local] Hint Resolve exactly_coordinates exactly_table exactly_piecewise_basis : exact.

Definition qnode_weight (k : nat) : Q := if Nat.eqb k 1 then (1 / 2)%Q else (1 / (4 * qnat k))%Q.

Definition qplanned_constant (d N l : nat) : Q :=
  let newton := (qnode_weight l + qsum (N + 1 - l) (fun j => qpow 2 j * qnode_weight (l + j)))%Q in
  let error := if Nat.leb N 12 then certified_error N l else Qmin newton (qpow 2 (N + 1 - l) / (4 * qnat l)) in
  let lebesgue :=
    if Nat.leb N 12 then certified_lebesgue N else (1 + qsum N (fun j => qpow 2 (S j) * qnode_weight (S j)))%Q in
  (error * qsum d (qpow lebesgue))%Q.

Lemma exactly_planned_constant d N l : exactly (planned_constant d N l) (qplanned_constant d N l).
Proof.
  unfold planned_constant, planned_error, planned_lebesgue, newton_constant, peeled_constant, newton_lebesgue,
    node_weight, qplanned_constant, qnode_weight.
  same_shape.
Qed.

#[local] Hint Resolve exactly_planned_constant : exact.

(** * Least counts *)

Definition qless (a b : Q) : bool := negb (Qle_bool b a).

Definition is_least_cells (N l : nat) (size delta : Q) (m : Z) : bool :=
  Z.leb (Z.of_nat N) m && Qle_bool size (delta * qpow (m # 1) l) &&
  (Z.eqb m (Z.of_nat N) || qless (delta * qpow ((m - 1) # 1) l) size).

Lemma is_least_cells_sound N l size q delta m :
  exactly size q -> is_least_cells N l q delta m = true -> least_cells N l size (Q2R delta) m.
Proof.
  intros Hsize [[Hpatch%Z.leb_le Hfine]%andb_prop Hleast%orb_prop]%andb_prop. split; [assumption | split].
  - apply exactly_le with (3 := Hfine); same_shape.
  - destruct Hleast as [Hsame%Z.eqb_eq | Hcoarse]; [now left | right]. apply exactly_lt with (3 := Hcoarse); same_shape.
Qed.

Definition is_least_iterations (p : nat) (L mu D epsilon : Q) (T : nat) : bool :=
  let start := (D + qnat p / (2 * mu))%Q in
  let after t := (qpow (1 - mu / L) t * start)%Q in
  qless 0 mu && qless mu L && qless 0 epsilon && qless 1 (start / epsilon) &&
  Qle_bool (after T) epsilon && qless epsilon (after (T - 1)%nat).

(** [T] iterations are enough and [T - 1] are not, so [T] is the ceiling in the paper's formula. *)
Lemma is_least_iterations_sound p L mu D epsilon T : is_least_iterations p L mu D epsilon T = true ->
  convex_iterations p (Q2R L) (Q2R mu) (Q2R D) (Q2R epsilon) = T.
Proof.
  unfold is_least_iterations. rewrite !andb_true_iff. intros (((((Hmu & HL) & Hepsilon) & Hfar) & Henough) & Hshort).
  assert (Hleast : forall t, (convex_iterations p (Q2R L) (Q2R mu) (Q2R D) (Q2R epsilon) <= t)%nat <->
    (1 - Q2R mu / Q2R L) ^ t * (Q2R D + INR p / (2 * Q2R mu)) <= Q2R epsilon).
  { intros t. apply convex_iterations_least_holds; [split | | unfold reduction];
      [apply exactly_lt with (3 := Hmu) | apply exactly_lt with (3 := HL) |
       apply exactly_lt with (3 := Hepsilon) | apply exactly_lt with (3 := Hfar)]; same_shape. }
  apply Nat.le_antisymm.
  - apply Hleast, exactly_le with (3 := Henough); same_shape.
  - enough (~ (convex_iterations p (Q2R L) (Q2R mu) (Q2R D) (Q2R epsilon) <= T - 1)%nat) by lia.
    rewrite Hleast. apply Rlt_not_le, exactly_lt with (3 := Hshort); same_shape.
Qed.

(** * The test *)

Definition passes (c : case) : bool :=
  match c with
  | Basis z i x result => Qeq_bool (qbasis (length z - 1) (qcoordinates z) i x) result
  | Difference z f result =>
      Qeq_bool (qdivided (length z - 1) (qcoordinates z) (fun t => qof_data f (fun _ => t))) result
  | Patch N m x result => Qeq_bool (qcorner N m x) result
  | Error N corner step axes f x result =>
      Qeq_bool (qE N (qcoordinates corner) step axes (qof_data f) (qcoordinates x)) result
  | Interpolant N m f x result => Qeq_bool (qpiecewise (length x) N m (qof_data f) (qcoordinates x)) result
  | Weight N m rows node result =>
      Qeq_bool (qmean (length rows) (fun i =>
        qproduct (length node) (fun j => qpiecewise_basis N m (nth j node O) (qtable rows i j)))) result
  | Step d l m rows entry rate theta k result =>
      Qeq_bool (qcoordinates theta k - rate * qmean (length rows) (fun i =>
        qpiecewise d l m (fun x => qvalue entry x (qcoordinates theta)) (qtable rows i))) result
  | PaperCells d l Lh delta m => is_least_cells l l (Lh * qpow (qpow 2 l / qnat l + 1) d) delta m
  | PlannedCells d l Lh delta N m =>
      Nat.leb 1 N && Nat.leb l (N + 1) && is_least_cells N l (qplanned_constant d N l * Lh) delta m
  | Iterations p L mu D epsilon T => is_least_iterations p L mu D epsilon T
  end.

Lemma passes_sound c : passes c = true -> agrees c.
Proof.
  destruct c; cbn [passes agrees]; try apply exactly_eq.
  - apply exactly_basis; [intros j |]; reflexivity.
  - apply exactly_divided; [| reflexivity]. intros t q Ht. apply exact_of_data. now intros j.
  - now apply exactly_corner.
  - apply exact_E; try apply exact_of_data; now intros.
  - apply exact_piecewise; [apply exact_of_data | now intros j].
  - unfold weight. same_shape.
  - apply exactly_minus, exactly_mult, exactly_mean; try reflexivity. intros i.
    apply exact_piecewise; [apply exact_value |]; now intros j.
  - apply is_least_cells_sound. same_shape.
  - intros [[HN%Nat.leb_le Hl%Nat.leb_le]%andb_prop Hleast]%andb_prop. split; [easy |].
    apply is_least_cells_sound with (2 := Hleast). same_shape.
  - apply is_least_iterations_sound.
Qed.

(** Where the Rust code disagrees, the error lists the cases. *)
Lemma no_case_fails : filter (fun c => negb (passes c)) cases = nil.
Proof. vm_compute. reflexivity. Qed.

Lemma all_pass some : filter (fun c => negb (passes c)) some = nil -> Forall agrees some.
Proof.
  induction some as [| c some IH]; cbn [filter]; [constructor |].
  destruct (passes c) eqn:Hc; [constructor; auto using passes_sound | discriminate].
Qed.

Theorem reference_agrees_holds : reference_agrees.
Proof. exact (all_pass cases no_case_fails). Qed.
