(** The definitions of the statements, computed on fractions. Each comes with the proof that it is the same number. *)

From Coq Require Import QArith Qround Qminmax Qreals Reals List Lia Lra.
From PPIGD Require Import Statements GridStatements Sums.
Open Scope R_scope.

(** The real [x] is the fraction [q]. *)
Definition exactly (x : R) (q : Q) : Prop := x = Q2R q.

Definition exact_point (x : point) (q : nat -> Q) : Prop := forall j, exactly (x j) (q j).

Definition exact_function (g : point -> R) (q : (nat -> Q) -> Q) : Prop :=
  forall x y, exact_point x y -> exactly (g x) (q y).

Create HintDb exact discriminated.
#[export] Hint Constants Opaque : exact.
#[export] Hint Unfold exact_point : exact.

(** Follows two terms of the same shape down to their leaves. *)
Ltac same_shape := solve [auto 20 with exact nocore].

(** * Arithmetic *)

Definition qnat (n : nat) : Q := inject_Z (Z.of_nat n).
Fixpoint qpow (a : Q) (n : nat) : Q := match n with O => 1%Q | S k => (a * qpow a k)%Q end.

Lemma exactly_same q : exactly (Q2R q) q.
Proof. reflexivity. Qed.

Lemma exactly_integer z : exactly (IZR z) (z # 1).
Proof. unfold exactly, Q2R. simpl. field. Qed.

Lemma exactly_nat n : exactly (INR n) (qnat n).
Proof. rewrite INR_IZR_INZ. apply exactly_integer. Qed.

Lemma exactly_reduced x a : exactly x a -> exactly x (Qred a).
Proof. intros ->. apply Qeq_eqR. symmetry. apply Qred_correct. Qed.

Lemma exactly_plus x y a b : exactly x a -> exactly y b -> exactly (x + y) (a + b).
Proof. intros -> ->. symmetry. apply Q2R_plus. Qed.

Lemma exactly_minus x y a b : exactly x a -> exactly y b -> exactly (x - y) (a - b).
Proof. intros -> ->. symmetry. apply Q2R_minus. Qed.

Lemma exactly_mult x y a b : exactly x a -> exactly y b -> exactly (x * y) (a * b).
Proof. intros -> ->. symmetry. apply Q2R_mult. Qed.

(** Both inverses of 0 are 0. *)
Lemma exactly_inv x a : exactly x a -> exactly (/ x) (/ a).
Proof.
  intros ->. unfold exactly. destruct (Qeq_dec a 0) as [Hzero | Hne]; [| symmetry; now apply Q2R_inv].
  rewrite (Qeq_eqR (/ a) 0), (Qeq_eqR a 0), <- (exactly_integer 0) by now rewrite Hzero. apply Rinv_0.
Qed.

Lemma exactly_div x y a b : exactly x a -> exactly y b -> exactly (x / y) (a / b).
Proof. intros. now apply exactly_mult, exactly_inv. Qed.

Lemma exactly_pow x a n : exactly x a -> exactly (x ^ n) (qpow a n).
Proof. intros H. induction n; [apply exactly_integer | now apply exactly_mult]. Qed.

Lemma exactly_if (c : bool) x y a b : exactly x a -> exactly y b -> exactly (if c then x else y) (if c then a else b).
Proof. now destruct c. Qed.

Lemma exactly_min x y a b : exactly x a -> exactly y b -> exactly (Rmin x y) (Qmin a b).
Proof.
  intros -> ->. destruct (Q.min_spec_le a b) as [[Hle%Qle_Rle Hmin%Qeq_eqR] | [Hle%Qle_Rle Hmin%Qeq_eqR]];
    unfold exactly; rewrite Hmin; [now apply Rmin_left | now apply Rmin_right].
Qed.

Lemma exactly_floor x a : exactly x a -> Int_part x = Qfloor a.
Proof.
  intros ->. unfold Int_part. rewrite <- (up_tech _ (Qfloor a)); [lia | |]; rewrite exactly_integer.
  - apply Qle_Rle, Qfloor_le.
  - apply Qlt_Rlt, Qlt_floor.
Qed.

Lemma exactly_eq x a b : exactly x a -> Qeq_bool a b = true -> x = Q2R b.
Proof. intros -> H. now apply Qeq_eqR, Qeq_bool_eq. Qed.

Lemma exactly_le x y a b : exactly x a -> exactly y b -> Qle_bool a b = true -> x <= y.
Proof. intros -> -> H. now apply Qle_Rle, Qle_bool_iff. Qed.

Lemma exactly_lt x y a b : exactly x a -> exactly y b -> negb (Qle_bool b a) = true -> x < y.
Proof. intros -> -> H. apply Qlt_Rlt, Qnot_le_lt. intros Hle%Qle_bool_iff. now rewrite Hle in H. Qed.

#[export] Hint Resolve exactly_same exactly_integer exactly_nat exactly_reduced exactly_plus exactly_minus
  exactly_mult exactly_inv exactly_div exactly_pow exactly_if exactly_min : exact.

(** * Sums and products *)

Fixpoint qsum (n : nat) (f : nat -> Q) : Q := match n with O => 0%Q | S k => Qred (qsum k f + f k) end.

Fixpoint qproduct (n : nat) (f : nat -> Q) : Q := match n with O => 1%Q | S k => Qred (qproduct k f * f k) end.

Definition qmean (n : nat) (f : nat -> Q) : Q := (qsum n f / qnat n)%Q.

Lemma exactly_sum n f q : (forall i, exactly (f i) (q i)) -> exactly (sum n f) (qsum n q).
Proof. intros H. induction n; cbn [sum qsum]; same_shape. Qed.

Lemma exactly_product n f q : (forall i, exactly (f i) (q i)) -> exactly (product n f) (qproduct n q).
Proof. intros H. induction n; cbn [product qproduct]; same_shape. Qed.

Lemma exactly_mean n f q : (forall i, exactly (f i) (q i)) -> exactly (mean n f) (qmean n q).
Proof. intros H. apply exactly_div; [now apply exactly_sum | apply exactly_nat]. Qed.

#[export] Hint Resolve exactly_sum exactly_product exactly_mean : exact.

(** * One variable *)

Definition qnodes (a step : Q) (i : nat) : Q := Qred (a + qnat i * step).

Definition qbasis (n : nat) (z : nat -> Q) (i : nat) (x : Q) : Q :=
  qproduct (S n) (fun k => if Nat.eqb k i then 1%Q else ((x - z k) / (z i - z k))%Q).

Fixpoint qdivided (n : nat) (z : nat -> Q) (h : Q -> Q) : Q :=
  match n with
  | O => h (z O)
  | S k => Qred ((qdivided k (fun i => z (S i)) h - qdivided k z h) / (z (S k) - z O))
  end.

Lemma exactly_nodes a step qa qstep i :
  exactly a qa -> exactly step qstep -> exactly (nodes a step i) (qnodes qa qstep i).
Proof. unfold nodes, qnodes. same_shape. Qed.

Lemma exactly_basis n z qz i x qx : exact_point z qz -> exactly x qx -> exactly (basis n z i x) (qbasis n qz i qx).
Proof. unfold basis, qbasis, exact_point. same_shape. Qed.

Lemma exactly_divided n h qh : (forall t q, exactly t q -> exactly (h t) (qh q)) ->
  forall z qz, (forall i, exactly (z i) (qz i)) -> exactly (divided n z h) (qdivided n qz qh).
Proof. intros Hh. induction n; cbn [divided qdivided]; same_shape. Qed.

#[export] Hint Resolve exactly_nodes exactly_basis : exact.

(** * Many variables *)

Section Patch.
  Variables (N : nat) (corner : point) (step : R) (qcorner : nat -> Q) (qstep : Q).
  Hypotheses (exact_corner : forall j, exactly (corner j) (qcorner j)) (exact_step : exactly step qstep).

  Definition qalong (j : nat) (g : (nat -> Q) -> Q) (x : nat -> Q) : Q :=
    let z := qnodes (qcorner j) qstep in
    qsum (S N) (fun i => (qbasis N z i (x j) * g (update x j (z i)))%Q).

  Definition qP (axes : list nat) (g : (nat -> Q) -> Q) := fold_right qalong g axes.

  Definition qE (axes : list nat) (g : (nat -> Q) -> Q) := fold_right (fun j f x => (qalong j f x - f x)%Q) g axes.

  Lemma exact_along j g q : exact_function g q -> exact_function (along N corner step j g) (qalong j q).
  Proof. unfold exact_function, exact_point, along, interpolate, qalong, update. same_shape. Qed.

  Lemma exact_P axes g q : exact_function g q -> exact_function (P N corner step axes g) (qP axes q).
  Proof. intros H. induction axes; [assumption | now apply exact_along]. Qed.

  Lemma exact_E axes g q : exact_function g q -> exact_function (E N corner step axes g) (qE axes q).
  Proof.
    intros H. induction axes as [| j axes IH]; [assumption |].
    intros x y Hx. apply exactly_minus; [now apply exact_along | now apply IH].
  Qed.
End Patch.

(** * The grid *)

Definition qpatch (N m : nat) (t : Q) : Z := Qfloor (t * qnat m / qnat N).

Definition qcorner (N m : nat) (t : Q) : Q := (Qmin ((qpatch N m t # 1) * qnat N) (qnat m - qnat N) / qnat m)%Q.

Definition qpiecewise (d N m : nat) (g : (nat -> Q) -> Q) (x : nat -> Q) : Q :=
  qP N (fun j => qcorner N m (x j)) (/ qnat m) (seq 0 d) g x.

Definition qpiecewise_basis (N m k : nat) (t : Q) : Q :=
  let first := Nat.min (Z.to_nat (qpatch N m t) * N) (m - N) in
  if (Nat.leb first k && Nat.leb k (first + N))%bool
  then qbasis N (qnodes (qnat first / qnat m) (/ qnat m)) (k - first) t
  else 0%Q.

Lemma exactly_patch N m t q : exactly t q -> Int_part (t * INR m / INR N) = qpatch N m q.
Proof. intros H. apply exactly_floor. same_shape. Qed.

Lemma exactly_corner N m x j q : exactly (x j) q -> exactly (patch_corner N m x j) (qcorner N m q).
Proof. intros H. unfold patch_corner, qcorner. rewrite (exactly_patch _ _ _ _ H). same_shape. Qed.

Lemma exact_piecewise d N m g q : exact_function g q -> exact_function (piecewise d N m g) (qpiecewise d N m q).
Proof. intros Hg x y Hx. apply exact_P; try assumption; [intros; apply exactly_corner, Hx | same_shape]. Qed.

Lemma exactly_piecewise_basis N m k t q : exactly t q -> exactly (piecewise_basis N m k t) (qpiecewise_basis N m k q).
Proof.
  intros H. unfold piecewise_basis, qpiecewise_basis, first_node, grid. rewrite (exactly_patch _ _ _ _ H). same_shape.
Qed.
